// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/storage.h"

#include <fcntl.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"

#define RETRY_SECONDS 1
/* A memory card that is tidying up can take several seconds over a write. */
#define STALL_SECONDS 10

struct save {
	struct job job;
	struct storage *storage;
	const char *name;
	char *text;
	bool append, keep_old;
	struct completion completion;
	bool failed; /* otherwise the worker has it */
	double submitted_at;
	struct save *next;
};

struct storage {
	struct state_files files;
	struct problems *problems;
	struct worker *worker;
	struct save *unsaved; /* the oldest first */
	double retry_due;
};

static int append_text(const char *path, const char *text, struct error *error)
{
	_cleanup_(closep) int fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0640);
	off_t end = fd < 0 ? -1 : lseek(fd, 0, SEEK_END);
	int r = end < 0 ? -errno : file_write_all(fd, text, strlen(text));

	if (r == 0 && fsync(fd) < 0)
		r = -errno;
	/* Take back a partial write, since the next try adds the whole text. */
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
	struct save **link = &storage->unsaved;

	while (*link != save)
		link = &(*link)->next;
	*link = save->next;
	free(save->text);
	free(save);
}

static struct save *newest_unsaved(const struct storage *storage, const char *name)
{
	struct save *newest = NULL;

	for (struct save *save = storage->unsaved; save; save = save->next) {
		if (streq(save->name, name))
			newest = save;
	}
	return newest;
}

static const struct save *oldest_with_worker(const struct storage *storage)
{
	const struct save *save = storage->unsaved;

	while (save && save->failed)
		save = save->next;
	return save;
}

static void report_failure(struct storage *storage, const char *message)
{
	if (problem_exists(storage->problems, PART_STORAGE))
		return;
	problem_set(storage->problems, PART_STORAGE, message);
	problems_notify(storage->problems, NOTICE_CANNOT_SAVE);
}

static void finish_save(struct job *job)
{
	struct save *save = container_of(job, struct save, job);
	struct storage *storage = save->storage;

	save->failed = job->result < 0;
	if (save->failed) {
		TEXT_APPEND(job->error.message, " It is in force, and will be saved then.");
		report_failure(storage, job->error.message);
	}
	log_debug("storage: %s %s", save->name, save->failed ? "was not saved" : "is saved");
	complete(&save->completion, job->result, &job->error);

	/* A newer version of a file makes a failed one pointless. */
	if (!save->failed || (!save->append && newest_unsaved(storage, save->name) != save))
		drop(storage, save);
	if (!storage->unsaved)
		problem_set(storage->problems, PART_STORAGE, NULL);
}

static void submit(struct save *save)
{
	save->job = (struct job){ .run = run_save, .done = finish_save };
	save->failed = false;
	save->submitted_at = clock_seconds();
	worker_submit(save->storage->worker, &save->job);
}

static void add_unsaved(struct storage *storage, struct save *save)
{
	struct save **end = &storage->unsaved;

	while (*end)
		end = &(*end)->next;
	*end = save;
	save->storage = storage;
	submit(save);
}

void storage_save(struct storage *storage, const char *name, char *text, bool keep_old,
		  struct completion completion)
{
	struct save *save = new0(struct save, 1), *older = newest_unsaved(storage, name);

	if (older && older->failed) {
		keep_old = keep_old || older->keep_old;
		drop(storage, older);
	}
	save->name = name;
	save->text = text;
	save->keep_old = keep_old;
	save->completion = completion;
	add_unsaved(storage, save);
}

void storage_append(struct storage *storage, const char *name, char *text)
{
	struct save *save = new0(struct save, 1);

	save->name = name;
	save->text = text;
	save->append = true;
	add_unsaved(storage, save);
}

static const char *unsaved_text(const struct state_files *files, const char *name)
{
	const struct save *save = newest_unsaved(container_of(files, struct storage, files), name);

	return save ? save->text : NULL;
}

const struct state_files *storage_files(const struct storage *storage)
{
	return &storage->files;
}

void storage_submit(struct storage *storage, struct job *job)
{
	worker_submit(storage->worker, job);
}

static void retry_failed(struct storage *storage)
{
	for (struct save *save = storage->unsaved; save; save = save->next) {
		if (save->failed)
			submit(save);
	}
}

void storage_tick(struct storage *storage, double now)
{
	const struct save *oldest = oldest_with_worker(storage);

	if (oldest && now > oldest->submitted_at + STALL_SECONDS)
		report_failure(storage, "the disk does not answer, so changes are in force but not "
					"saved. Check the memory card, and \"dmesg\".");
	if (now >= storage->retry_due) {
		storage->retry_due = now + RETRY_SECONDS;
		retry_failed(storage);
	}
}

void storage_flush(struct storage *storage)
{
	worker_finish(storage->worker);
	retry_failed(storage);
	worker_finish(storage->worker);
}

int storage_new(sd_event *loop, struct problems *problems, struct storage **ret)
{
	struct worker *worker;
	int r = worker_new(loop, &worker);

	if (r < 0)
		return r;
	*ret = new0(struct storage, 1);
	(*ret)->files.unsaved = unsaved_text;
	(*ret)->problems = problems;
	(*ret)->worker = worker;
	return 0;
}

void storage_free(struct storage *storage)
{
	if (!storage)
		return;
	worker_free(storage->worker);
	while (storage->unsaved)
		drop(storage, storage->unsaved);
	free(storage);
}
