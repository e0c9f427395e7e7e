// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A stored file passes three steps: it is checked as a draft and renamed into place; the pipeline
 * loads it; and it becomes its own spare copy, or the spare comes back if the pipeline refused it.
 */

#include "service/user-files.h"

#include <glob.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"
#include "content/content.h"
#include "content/model-file.h"

#define MAX_NAME 100

/* Beside a stored file: its last copy that worked. */
#define SPARE_SUFFIX ".spare"

struct kind {
	const char *folder, *suffix, *pattern;
	int (*check)(const char *path, struct error *error);
};

static int check_model(const char *path, struct error *error)
{
	_cleanup_(model_freep) struct model *model = NULL;

	return model_load(path, &model, error);
}

static const struct kind models = { "models", ".json", "*.json", check_model };
static const struct kind boards = { "boards", ".obf", "*.ob[fz]", content_check_board };

struct transfer {
	struct job job;
	const struct user_files *files;
	struct completion completion;
	void (*deliver)(void *context, const void *data, size_t size);
	const struct kind *kind;
	char name[MAX_NAME + 8];
	char *path, *spare, *fetched;
	const void *data;
	size_t size;
	int refusal;
};

static void end_transfer(struct job *job)
{
	struct transfer *transfer = container_of(job, struct transfer, job);

	complete(&transfer->completion, job->result, &job->error);
	free(transfer->path);
	free(transfer->spare);
	free(transfer->fetched);
	free(transfer);
}

static int check_draft(const struct transfer *transfer, struct error *error)
{
	_cleanup_(freep) char *folder = xasprintf("%s/incoming", state_directory());
	_cleanup_(freep) char *draft = xasprintf("%s/%s", folder, transfer->name);
	int r;

	mkdir(folder, 0750);
	r = file_replace(draft, transfer->data, transfer->size, 0640, error);
	if (r >= 0)
		r = transfer->kind->check(draft, error);
	unlink(draft);
	rmdir(folder);
	return r;
}

static int put_in_place(struct job *job)
{
	struct transfer *transfer = container_of(job, struct transfer, job);
	_cleanup_(freep) char *folder =
		xasprintf("%s/%s", state_directory(), transfer->kind->folder);
	int r = check_draft(transfer, &job->error);

	if (r < 0)
		return r;
	mkdir(folder, 0750);
	/* A file put there by hand has no spare yet. */
	if (access(transfer->spare, F_OK) < 0 && link(transfer->path, transfer->spare) < 0 &&
	    errno != ENOENT)
		return fail_file(&job->error, errno, "write", transfer->spare);
	return file_replace(transfer->path, transfer->data, transfer->size, 0640, &job->error);
}

static int keep_or_take_back(struct job *job)
{
	struct transfer *transfer = container_of(job, struct transfer, job);

	if (!transfer->refusal)
		return file_replace(transfer->spare, transfer->data, transfer->size, 0640,
				    &job->error);
	if (rename(transfer->spare, transfer->path) < 0)
		unlink(transfer->path);
	return transfer->refusal;
}

static void load_stored(struct job *job)
{
	struct transfer *transfer = container_of(job, struct transfer, job);
	const struct user_files *files = transfer->files;

	if (job->result < 0) {
		end_transfer(job);
		return;
	}
	transfer->refusal = files->reload(files->context, &job->error);
	job->run = keep_or_take_back;
	job->done = end_transfer;
	storage_submit(files->storage, job);
}

static int new_transfer(const struct user_files *files, const char *folder, const char *name,
			struct completion completion, struct transfer **ret, struct error *error)
{
	const struct kind *kind = streq(folder, models.folder) ? &models : &boards;
	struct transfer *transfer;

	if (!streq(folder, kind->folder))
		return fail(error, EINVAL, "\"%.40s\" is no kind of file. Use models or boards.",
			    folder);
	if (!*name || *name == '.' || strlen(name) > MAX_NAME || strchr(name, '/'))
		return fail(
			error, EINVAL,
			"\"%.40s\" cannot be a file's name. Use up to %d letters, with no slash "
			"and no dot in front.",
			name, MAX_NAME);

	transfer = new0(struct transfer, 1);
	transfer->files = files;
	transfer->completion = completion;
	transfer->kind = kind;
	TEXT_COPY(transfer->name, name);
	if (!text_ends_with(name, kind->suffix) &&
	    !(kind == &boards && text_ends_with(name, ".obz")))
		TEXT_APPEND(transfer->name, "%s", kind->suffix);
	*ret = transfer;
	return 0;
}

int user_files_store(const struct user_files *files, const char *kind, const char *name,
		     const void *data, size_t size, struct completion completion,
		     struct error *error)
{
	struct transfer *transfer;
	int r;

	if (size > USER_FILE_MAX_BYTES)
		return fail(error, EFBIG, "the file is larger than %d MiB. Use smaller pictures.",
			    USER_FILE_MAX_BYTES >> 20);
	r = new_transfer(files, kind, name, completion, &transfer, error);
	if (r < 0)
		return r;
	transfer->path = xasprintf("%s/%s/%s", state_directory(), kind, transfer->name);
	transfer->spare = xasprintf("%s" SPARE_SUFFIX, transfer->path);
	transfer->data = data ?: "";
	transfer->size = size;
	transfer->job = (struct job){ .run = put_in_place, .done = load_stored };
	storage_submit(files->storage, &transfer->job);
	return 0;
}

static int read_stored(struct job *job)
{
	struct transfer *transfer = container_of(job, struct transfer, job);

	transfer->path = find_named_file(transfer->kind->folder, transfer->name, "");
	if (!transfer->path)
		return fail(&job->error, ENOENT, "there is no \"%s\" among the %s. Check the name.",
			    transfer->name, transfer->kind->folder);
	return file_read(transfer->path, USER_FILE_MAX_BYTES, &transfer->fetched, &transfer->size,
			 &job->error);
}

static void send_fetched(struct job *job)
{
	struct transfer *transfer = container_of(job, struct transfer, job);

	if (job->result >= 0)
		transfer->deliver(transfer->completion.context, transfer->fetched, transfer->size);
	end_transfer(job);
}

int user_files_fetch(const struct user_files *files, const char *kind, const char *name,
		     void (*deliver)(void *context, const void *data, size_t size),
		     struct completion completion, struct error *error)
{
	struct transfer *transfer;
	int r = new_transfer(files, kind, name, completion, &transfer, error);

	if (r < 0)
		return r;
	transfer->deliver = deliver;
	transfer->job = (struct job){ .run = read_stored, .done = send_fetched };
	storage_submit(files->storage, &transfer->job);
	return 0;
}

static bool mend_file(const struct kind *kind, const char *path)
{
	_cleanup_(freep) char *spare = xasprintf("%s" SPARE_SUFFIX, path);
	_cleanup_(freep) char *aside = xasprintf("%s.damaged", path);
	struct error error;

	if (kind->check(path, &error) >= 0 || rename(path, aside) < 0)
		return false;
	log_warning("%s It is kept as %s.", error.message, aside);
	if (link(spare, path) == 0 && kind->check(path, &error) < 0)
		unlink(path);
	return true;
}

static bool restore_file(const struct kind *kind, const char *spare)
{
	_cleanup_(freep) char *path =
		xasprintf("%.*s", (int)(strlen(spare) - strlen(SPARE_SUFFIX)), spare);
	struct error ignored;

	if (access(path, F_OK) == 0 || kind->check(spare, &ignored) < 0 || link(spare, path) < 0)
		return false;
	log_warning("%s was missing, and is back from %s.", path, spare);
	return true;
}

/* Whether @visit was true for any of the stored files, with @suffix after their names. */
static bool visit_files(const char *suffix, bool (*visit)(const struct kind *, const char *))
{
	const struct kind *kinds[] = { &models, &boards };
	bool any = false;

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		_cleanup_(freep) char *pattern =
			xasprintf("%s/%s/%s%s", state_directory(), kinds[i]->folder,
				  kinds[i]->pattern, suffix);
		_cleanup_(globfree) glob_t found = {};

		glob(pattern, 0, NULL, &found);
		for (size_t j = 0; j < found.gl_pathc; j++)
			any |= visit(kinds[i], found.gl_pathv[j]);
	}
	return any;
}

bool user_files_restore(void)
{
	return visit_files(SPARE_SUFFIX, restore_file);
}

bool user_files_mend(void)
{
	return visit_files("", mend_file);
}
