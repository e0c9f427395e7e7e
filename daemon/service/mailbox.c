// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/mailbox.h"

#include <errno.h>
#include <pthread.h>
#include <sys/eventfd.h>

#include "base/alloc.h"
#include "base/clock.h"

struct entry {
	uint64_t size;
	char message[];
};

struct batch {
	size_t used;
	_Alignas(8) char bytes[MAILBOX_BYTES];
};

/* The sender fills one batch while the loop reads the other. */
struct mailbox {
	int wake_fd;
	pthread_mutex_t lock; /* guards @closed, @filling and the batch that it points to */
	pthread_cond_t changed;
	bool closed;
	struct batch *filling;
	struct batch batches[2];
};

static size_t entry_size(size_t message_size)
{
	return sizeof(struct entry) + roundup(message_size, 8);
}

int mailbox_new(struct mailbox **ret)
{
	int fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	struct mailbox *mailbox;

	if (fd < 0)
		return -errno;
	mailbox = *ret = new0(struct mailbox, 1);
	mailbox->wake_fd = fd;
	pthread_mutex_init(&mailbox->lock, NULL);
	pthread_cond_init(&mailbox->changed, NULL);
	mailbox->filling = &mailbox->batches[0];
	return 0;
}

void mailbox_free(struct mailbox *mailbox)
{
	if (!mailbox)
		return;
	close(mailbox->wake_fd);
	free(mailbox);
}

bool mailbox_post(struct mailbox *mailbox, const void *message, size_t size)
{
	bool open;

	pthread_mutex_lock(&mailbox->lock);
	while (!mailbox->closed && mailbox->filling->used + entry_size(size) > MAILBOX_BYTES)
		pthread_cond_wait(&mailbox->changed, &mailbox->lock);
	open = !mailbox->closed;
	if (open) {
		struct batch *batch = mailbox->filling;
		struct entry *entry = (void *)(batch->bytes + batch->used);

		entry->size = size;
		memcpy(entry->message, message, size);
		batch->used += entry_size(size);
	}
	pthread_mutex_unlock(&mailbox->lock);
	eventfd_write(mailbox->wake_fd, 1);
	return open;
}

bool mailbox_wait_closed(struct mailbox *mailbox, double seconds)
{
	struct timespec until = timespec_from_seconds(clock_seconds() + seconds);
	bool closed;

	pthread_mutex_lock(&mailbox->lock);
	while (!mailbox->closed && pthread_cond_clockwait(&mailbox->changed, &mailbox->lock,
							  CLOCK_MONOTONIC, &until) == 0)
		continue;
	closed = mailbox->closed;
	pthread_mutex_unlock(&mailbox->lock);
	return closed;
}

int mailbox_fd(const struct mailbox *mailbox)
{
	return mailbox->wake_fd;
}

void mailbox_collect(struct mailbox *mailbox,
		     void (*take)(void *context, const void *message, size_t size), void *context)
{
	struct batch *batch;

	pthread_mutex_lock(&mailbox->lock);
	batch = mailbox->filling;
	mailbox->filling = &mailbox->batches[batch == &mailbox->batches[0]];
	mailbox->filling->used = 0;
	pthread_cond_signal(&mailbox->changed);
	pthread_mutex_unlock(&mailbox->lock);

	for (size_t at = 0; at < batch->used;) {
		const struct entry *entry = (const void *)(batch->bytes + at);

		take(context, entry->message, entry->size);
		at += entry_size(entry->size);
	}
}

void mailbox_close(struct mailbox *mailbox)
{
	pthread_mutex_lock(&mailbox->lock);
	mailbox->closed = true;
	pthread_cond_signal(&mailbox->changed);
	pthread_mutex_unlock(&mailbox->lock);
}
