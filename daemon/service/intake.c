// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/intake.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "service/mailbox.h"
#include "signal/frame-bytes.h"

#define RETRY_SECONDS 0.2
#define STOP_WAIT_SECONDS 0.3

enum message_kind {
	MESSAGE_OPENED,
	MESSAGE_FRAMES,
	MESSAGE_FAILED,
};

struct message {
	enum message_kind kind;
	int result;
	double read_at;
	union {
		struct source_description description;
		struct error error;
		_Alignas(8) char frames[16384];
	};
};

#define HEADER_SIZE offsetof(struct message, frames)

/* The thread's side. Whichever of the thread and the loop lets go last frees it. */
struct thread {
	atomic_int owners;
	struct mailbox *mailbox;
	sem_t ended;
	struct source_settings settings;
	pthread_mutex_t lock; /* keeps @source from being closed while the loop cancels it */
	struct source *source;
	struct message message;
};

struct intake {
	struct thread *thread;
	sd_event_source *watch;
	const struct intake_events *events;
	void *context;
};

static atomic_uint stuck_threads;

/* False once the loop has closed the mailbox. */
static bool post(struct thread *thread, enum message_kind kind, size_t size)
{
	thread->message.kind = kind;
	return mailbox_post(thread->mailbox, &thread->message, HEADER_SIZE + size);
}

static int pass_frames(struct thread *thread, struct source *source, struct error *error)
{
	size_t channel_count = source->description.format.channel_count;
	size_t size = frame_size(channel_count), used = 0;
	struct message *message = &thread->message;
	double last_read = clock_seconds();

	for (;;) {
		struct frame frame;
		int r = source->operations->read(source, &frame, error);

		if (r < 0) {
			/* A recording may end in the middle of a block. */
			message->read_at = clock_seconds();
			if (used > 0)
				post(thread, MESSAGE_FRAMES, used);
			return r;
		}
		frame_pack(&frame, channel_count, message->frames + used);
		used += size;
		if (source->operations->has_frame(source) && used + size <= sizeof(message->frames))
			continue;

		/* After a hold-up the kernel has only old frames, which are too late to act on. */
		message->read_at = clock_seconds();
		if (message->read_at - last_read > 2 * source->description.timeout)
			return fail(error, ESTALE,
				    "the daemon was held up. Lower the machine's load.");
		last_read = message->read_at;
		if (!post(thread, MESSAGE_FRAMES, used))
			return fail(error, ECANCELED, "stopped");
		used = 0;
	}
}

static void set_source(struct thread *thread, struct source *source)
{
	pthread_mutex_lock(&thread->lock);
	thread->source = source;
	pthread_mutex_unlock(&thread->lock);
}

static int stream_once(struct thread *thread, struct error *error)
{
	struct source *source;
	int r = source_open(&thread->settings, &source, error);

	if (r < 0)
		return r;
	set_source(thread, source);
	thread->message.description = source->description;
	post(thread, MESSAGE_OPENED, sizeof(source->description));
	r = pass_frames(thread, source, error);
	set_source(thread, NULL);
	source->operations->close(source);
	/* A recording that is damaged part-way is not the settings' fault. */
	return r == -EINVAL ? -ENODATA : r;
}

/* Returns true if the caller was the last owner. */
static bool release_thread(struct thread *thread)
{
	if (atomic_fetch_sub(&thread->owners, 1) > 1)
		return false;
	mailbox_free(thread->mailbox);
	free(thread);
	return true;
}

static void *run_thread(void *context)
{
	struct thread *thread = context;
	struct error error;

	do {
		thread->message.result = stream_once(thread, &error);
		thread->message.error = error;
	} while (post(thread, MESSAGE_FAILED, sizeof(error)) &&
		 thread->message.result != -ENODATA &&
		 !mailbox_wait_closed(thread->mailbox, RETRY_SECONDS));

	sem_post(&thread->ended);
	if (release_thread(thread))
		stuck_threads--;
	return NULL;
}

static void take_message(void *context, const void *bytes, size_t size)
{
	struct intake *intake = context;
	const struct message *message = bytes;

	switch (message->kind) {
	case MESSAGE_OPENED:
		intake->events->opened(intake->context, &message->description);
		break;
	case MESSAGE_FRAMES:
		intake->events->frames(intake->context, message->frames, size - HEADER_SIZE,
				       message->read_at);
		break;
	case MESSAGE_FAILED:
		intake->events->failed(intake->context, message->result, &message->error);
		break;
	}
}

static int on_mail(sd_event_source *watch, int fd, uint32_t ready, void *context)
{
	struct intake *intake = context;

	mailbox_collect(intake->thread->mailbox, take_message, intake);
	return 0;
}

int intake_new(sd_event *loop, const struct source_settings *settings,
	       const struct intake_events *events, void *context, struct intake **ret)
{
	struct intake *intake;
	struct thread *thread;
	struct mailbox *mailbox;
	pthread_t id;
	int r = mailbox_new(&mailbox);

	if (r < 0)
		return r;
	thread = new0(struct thread, 1);
	thread->owners = 2;
	thread->mailbox = mailbox;
	thread->settings = *settings;
	sem_init(&thread->ended, false, 0);
	pthread_mutex_init(&thread->lock, NULL);
	intake = new0(struct intake, 1);
	intake->thread = thread;
	intake->events = events;
	intake->context = context;

	r = sd_event_add_io(loop, &intake->watch, mailbox_fd(mailbox), EPOLLIN | EPOLLET, on_mail,
			    intake);
	if (r >= 0)
		r = sd_event_source_set_priority(intake->watch, SD_EVENT_PRIORITY_IMPORTANT);
	if (r >= 0)
		r = -pthread_create(&id, NULL, run_thread, thread);
	if (r < 0) {
		thread->owners = 1;
		sem_post(&thread->ended);
		intake_free(intake);
		return r;
	}
	pthread_detach(id);
	*ret = intake;
	return 0;
}

static void stop_thread(struct intake *intake)
{
	struct timespec limit = timespec_from_seconds(clock_seconds() + STOP_WAIT_SECONDS);
	struct thread *thread = intake->thread;

	mailbox_close(thread->mailbox);
	pthread_mutex_lock(&thread->lock);
	if (thread->source && thread->source->operations->cancel)
		thread->source->operations->cancel(thread->source);
	pthread_mutex_unlock(&thread->lock);
	sem_clockwait(&thread->ended, CLOCK_MONOTONIC, &limit);
}

void intake_free(struct intake *intake)
{
	if (!intake)
		return;
	sd_event_source_disable_unref(intake->watch);
	stop_thread(intake);
	stuck_threads++;
	if (release_thread(intake->thread))
		stuck_threads--;
	free(intake);
}

unsigned int intake_stuck_threads(void)
{
	return stuck_threads;
}
