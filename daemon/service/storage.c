// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/storage.h"

#include <fcntl.h>
#include <time.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/paths.h"
#include "base/text.h"
#include "service/bus.h"

#define SAVED_TEXT_FILE "saved-text.txt"
#define WORDS_SECONDS 30
#define RETRY_SECONDS 1
/* A memory card that is tidying up can take several seconds over a write. */
#define STALL_SECONDS 10

struct save {
	struct job job;
	struct storage *storage;
	const char *name;
	char *text;
	bool append, keep_old;
	sd_bus_message *call;
	bool failed; /* otherwise the worker has it */
	double submitted_at;
	struct save *next;
};

struct storage {
	struct daemon *daemon;
	struct worker *worker;
	struct save *owed; /* what is not on the disk yet, the oldest first */
	double words_due, retry_due;
	char noted_text[16384];
};

static int append_text(const char *path, const char *text, struct error *error)
{
	_cleanup_(closep) int fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0640);
	off_t end = fd < 0 ? -1 : lseek(fd, 0, SEEK_END);
	int r = end < 0 ? -errno : file_write_all(fd, text, strlen(text));

	if (r == 0 && fsync(fd) < 0)
		r = -errno;
	/* The next try adds all of it again. */
	if (r < 0 && end >= 0 && ftruncate(fd, end) < 0)
		r = -errno;
	return r < 0 ? fail_file(error, -r, "write", path) : 0;
}

/* Reading spares a memory card the wear. */
static bool already_holds(const char *path, const char *text)
{
	_cleanup_(freep) char *old = NULL;
	struct error error;
	size_t size;

	return file_read(path, strlen(text), &old, &size, &error) >= 0 && streq(old, text);
}

static int run_save(struct job *job)
{
	struct save *save = container_of(job, struct save, job);
	_cleanup_(freep) char *path = xasprintf("%s/%s", state_directory(), save->name);
	_cleanup_(freep) char *aside = xasprintf("%s.refused", path);

	if (save->append)
		return append_text(path, save->text, &job->error);
	if (already_holds(path, save->text))
		return 0;
	if (save->keep_old && rename(path, aside) == 0)
		save->keep_old = false;
	return file_replace(path, save->text, strlen(save->text), 0640, &job->error);
}

static void drop(struct storage *storage, struct save *save)
{
	struct save **link = &storage->owed;

	while (*link != save)
		link = &(*link)->next;
	*link = save->next;
	free(save->text);
	free(save);
}

static struct save *newest_owed(const struct storage *storage, const char *name)
{
	struct save *newest = NULL;

	for (struct save *save = storage->owed; save; save = save->next) {
		if (streq(save->name, name))
			newest = save;
	}
	return newest;
}

/* The oldest save that the worker has, or NULL. */
static const struct save *under_way(const struct storage *storage)
{
	const struct save *save = storage->owed;

	while (save && save->failed)
		save = save->next;
	return save;
}

static void complain(struct storage *storage, const char *message)
{
	struct daemon *daemon = storage->daemon;

	if (!problem_exists(&daemon->problems, PART_STORAGE) &&
	    problem_set(&daemon->problems, PART_STORAGE, message))
		pipeline_notify(daemon->pipeline, NOTICE_CANNOT_SAVE);
}

static void finish_save(struct job *job)
{
	struct save *save = container_of(job, struct save, job);
	struct storage *storage = save->storage;

	save->failed = job->result < 0;
	if (save->failed) {
		TEXT_APPEND(job->error.message, " It is in force, and will be saved then.");
		complain(storage, job->error.message);
	}
	bus_answer(TAKE_PTR(save->call), job->result, &job->error);

	/* A newer version of a file makes a failed one pointless. */
	if (!save->failed || (!save->append && newest_owed(storage, save->name) != save))
		drop(storage, save);
	if (!storage->owed)
		problem_set(&storage->daemon->problems, PART_STORAGE, NULL);
}

static void submit(struct save *save)
{
	save->job = (struct job){ .run = run_save, .done = finish_save };
	save->failed = false;
	save->submitted_at = clock_seconds();
	worker_submit(save->storage->worker, &save->job);
}

static void owe(struct storage *storage, struct save *save)
{
	struct save **end = &storage->owed;

	while (*end)
		end = &(*end)->next;
	*end = save;
	save->storage = storage;
	submit(save);
}

void storage_save(struct storage *storage, const char *name, char *text, bool keep_old,
		  sd_bus_message *call)
{
	struct save *save = new0(struct save, 1), *older = newest_owed(storage, name);

	if (older && older->failed) {
		keep_old = keep_old || older->keep_old;
		drop(storage, older);
	}
	save->name = name;
	save->text = text;
	save->keep_old = keep_old;
	save->call = sd_bus_message_ref(call);
	owe(storage, save);
}

const char *storage_unsaved(const struct storage *storage, const char *name)
{
	const struct save *save = newest_owed(storage, name);

	return save ? save->text : NULL;
}

void storage_submit(struct storage *storage, struct job *job)
{
	worker_submit(storage->worker, job);
}

static bool save_words(struct storage *storage, sd_bus_message *call)
{
	const struct pipeline *pipeline = storage->daemon->pipeline;
	char *text = pipeline && pipeline->content ? content_take_learned_words(pipeline->content) :
						     NULL;

	if (text)
		storage_save(storage, LEARNED_WORDS_FILE, text, false, call);
	return text != NULL;
}

void storage_save_words(struct storage *storage)
{
	save_words(storage, NULL);
}

void storage_forget_words(struct storage *storage, sd_bus_message *call)
{
	content_forget_words(storage->daemon->pipeline->content);
	/* A mode with no keyboard has loaded no words, but there may be some on disk. */
	if (!save_words(storage, call))
		storage_save(storage, LEARNED_WORDS_FILE, xstrdup(""), false, call);
}

void storage_note_text(struct storage *storage, const char *text)
{
	TEXT_APPEND(storage->noted_text, "%s\n", text);
}

static void save_noted_text(struct storage *storage)
{
	time_t now = time(NULL);
	struct save *save;
	struct tm local;
	char date[32];

	if (!*storage->noted_text)
		return;
	strftime(date, sizeof(date), "%F %R", localtime_r(&now, &local));
	save = new0(struct save, 1);
	save->name = SAVED_TEXT_FILE;
	save->text = xasprintf("%s\n%s\n", date, storage->noted_text);
	save->append = true;
	*storage->noted_text = '\0';
	owe(storage, save);
}

static void retry_failed(struct storage *storage)
{
	for (struct save *save = storage->owed; save; save = save->next) {
		if (save->failed)
			submit(save);
	}
}

void storage_tick(struct storage *storage, double now)
{
	const struct save *oldest = under_way(storage);

	if (oldest && now > oldest->submitted_at + STALL_SECONDS)
		complain(storage, "the disk does not answer, so changes are in force but not "
				  "saved. Check the memory card, and \"dmesg\".");
	if (now >= storage->retry_due) {
		storage->retry_due = now + RETRY_SECONDS;
		retry_failed(storage);
	}
	save_noted_text(storage);
	if (now >= storage->words_due) {
		storage->words_due = now + WORDS_SECONDS;
		save_words(storage, NULL);
	}
}

void storage_finish(struct storage *storage)
{
	worker_finish(storage->worker);
	retry_failed(storage);
	save_noted_text(storage);
	save_words(storage, NULL);
	worker_finish(storage->worker);
}

int storage_new(struct daemon *daemon, struct storage **ret)
{
	struct worker *worker;
	int r = worker_new(daemon->loop, &worker);

	if (r < 0)
		return r;
	*ret = new0(struct storage, 1);
	(*ret)->daemon = daemon;
	(*ret)->worker = worker;
	return 0;
}

void storage_free(struct storage *storage)
{
	if (!storage)
		return;
	worker_free(storage->worker);
	while (storage->owed)
		drop(storage, storage->owed);
	free(storage);
}
