// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/file-watch.h"

#include <glob.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/paths.h"

/* Sooner than a carer who has put a file back starts to wonder. */
#define POLL_SECONDS 1

struct look {
	struct job job;
	struct file_watch *watch; /* NULL once nobody waits for the answer */
	struct assignments paths;
	uint64_t mark;
};

struct file_watch {
	struct storage *storage;
	struct assignments paths;
	uint64_t mark;
	bool changed;
	double due;
	struct look *look; /* with the worker, or NULL */
};

static uint64_t mark_of_file(const char *path)
{
	struct stat file;

	if (stat(path, &file) < 0)
		return 0;
	return file.st_ino + file.st_size + file.st_ctim.tv_sec + file.st_ctim.tv_nsec;
}

/* A number that changes when one of the files does. */
static uint64_t mark_of_files(const struct assignments *paths)
{
	_cleanup_(freep) char *pattern =
		xasprintf("{%s,%s,%s}/{boards,languages,models,morse,profiles,words}/*",
			  state_directory(), config_directory(), data_directory());
	_cleanup_(globfree) glob_t found = {};
	uint64_t mark = 0;

	glob(pattern, GLOB_BRACE | GLOB_NOSORT, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		mark += mark_of_file(found.gl_pathv[i]);
	for (size_t i = 0; i < paths->count; i++)
		mark += mark_of_file(paths->items[i].value);
	return mark;
}

static int run_look(struct job *job)
{
	struct look *look = container_of(job, struct look, job);

	look->mark = mark_of_files(&look->paths);
	return 0;
}

static void end_look(struct job *job)
{
	struct look *look = container_of(job, struct look, job);

	if (look->watch) {
		look->watch->changed = look->mark != look->watch->mark;
		look->watch->look = NULL;
	}
	assignments_clear(&look->paths);
	free(look);
}

static void forget(struct file_watch *watch)
{
	if (watch->look)
		TAKE_PTR(watch->look)->watch = NULL;
	assignments_clear(&watch->paths);
	watch->changed = false;
}

void file_watch_reset(struct file_watch *watch, const struct layers *layers)
{
	forget(watch);
	for (int place = 0; place < LAYER_COUNT; place++) {
		const struct assignments *wanted = &layers->of[place].wanted;

		for (size_t i = 0; i < wanted->count; i++) {
			if (*wanted->items[i].value == '/')
				assignments_put(&watch->paths, wanted->items[i].name,
						wanted->items[i].value);
		}
	}
	watch->mark = mark_of_files(&watch->paths);
}

bool file_watch_poll(struct file_watch *watch, double now)
{
	if (!watch->look && !watch->changed && now >= watch->due) {
		watch->due = now + POLL_SECONDS;
		watch->look = new0(struct look, 1);
		watch->look->job = (struct job){ .run = run_look, .done = end_look };
		watch->look->watch = watch;
		assignments_copy(&watch->look->paths, &watch->paths);
		storage_submit(watch->storage, &watch->look->job);
	}
	return watch->changed;
}

struct file_watch *file_watch_new(struct storage *storage)
{
	struct file_watch *watch = new0(struct file_watch, 1);

	watch->storage = storage;
	return watch;
}

void file_watch_free(struct file_watch *watch)
{
	if (!watch)
		return;
	forget(watch);
	free(watch);
}
