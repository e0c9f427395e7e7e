// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/archive.h"

#include <dirent.h>
#include <limits.h>
#include <sys/stat.h>

#include "analysis/report.h"
#include "base/alloc.h"
#include "base/text.h"
#include "client/panel-secret.h"
#include "panel/capture.h"
#include "panel/lock.h"
#include "panel/signal-plot.h"
#include "recording/recording.h"

#define LEAD_IN_SECONDS 3
#define LONGEST_SECONDS 1e7
#define MAX_PAGE_ANNOTATIONS 500

static const struct recording_options quietly = { .quiet = true };

const char *archive_directory(void)
{
	static _Thread_local char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/recordings", panel_directory());
	return path;
}

static bool is_recording(const char *name)
{
	return is_plain_name(name) && text_ends_with(name, ARCHIVE_SUFFIX);
}

static int find(const struct request *request, char **path, struct error *error)
{
	const char *name = request_text(request, "name");

	*path = xasprintf("%s/%s", archive_directory(), name);
	if (!is_recording(name) || access(*path, F_OK) < 0)
		return fail(error, ENOENT, "There is no such recording.");
	return 0;
}

static void describe(const struct recording *recording, json_object *to)
{
	const struct recording_details *details = recording_details(recording);

	json_set_text(to, "person", details->person);
	json_set_text(to, "started", details->started);
	json_set_number(to, "seconds", details->seconds);
}

/* One that cannot be read is listed too, so that it can be fetched or deleted. */
static void list_file(const char *name, json_object *to)
{
	_cleanup_(freep) char *path = xasprintf("%s/%s", archive_directory(), name);
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct stat file = {};
	struct error error;

	stat(path, &file);
	json_set_text(to, "name", name);
	json_set_number(to, "bytes", file.st_size);
	if (recording_open(path, &quietly, &recording, &error) >= 0)
		describe(recording, to);
}

int archive_list(const struct request *request, struct response *response, struct error *error)
{
	json_object *files = json_add_array(response->json, "files");
	_cleanup_(freep) struct dirent **entries = NULL;
	int count = scandir(archive_directory(), &entries, NULL, alphasort);

	if (count < 0 && errno != ENOENT)
		return fail_file(error, errno, "read", archive_directory());
	while (count-- > 0) {
		_cleanup_(freep) struct dirent *entry = entries[count];

		if (is_recording(entry->d_name) && !capture_is_writing(entry->d_name))
			list_file(entry->d_name, json_add_object(files, NULL));
	}
	return 0;
}

int archive_download(const struct request *request, struct response *response, struct error *error)
{
	_cleanup_(freep) char *path = NULL;
	int r = find(request, &path, error);

	if (r < 0)
		return r;
	TEXT_COPY(response->save_as, request_text(request, "name"));
	return response_send_file(response, path, "application/octet-stream", error);
}

int archive_delete(const struct request *request, struct response *response, struct error *error)
{
	_cleanup_(freep) char *path = NULL;
	int r = find(request, &path, error);

	if (r < 0)
		return r;
	if (capture_is_writing(request_text(request, "name")))
		return fail(error, EBUSY, "That recording is under way. Stop it first.");
	return unlink(path) < 0 ? fail_file(error, errno, "delete", path) : 0;
}

static int add_annotations(struct recording *recording, double start, double end, json_object *to,
			   struct error *error)
{
	static const char *const kinds[] = {
		[ANNOTATION_MARK] = "mark",	    [ANNOTATION_DETECTION] = "detection",
		[ANNOTATION_LEAD_OFF] = "lead-off", [ANNOTATION_LEAD_ON] = "lead-on",
		[ANNOTATION_GAP] = "gap",
	};
	json_object *list = json_add_array(to, "annotations");
	const struct annotation *all = NULL;
	size_t count = 0;
	int r = recording_all_annotations(recording, &all, &count, error);

	for (size_t i = 0; i < count && json_length(list) < MAX_PAGE_ANNOTATIONS; i++) {
		json_object *item;

		if (all[i].start >= end || all[i].start + all[i].duration < start)
			continue;
		item = json_add_object(list, NULL);
		json_set_number(item, "start", all[i].start);
		json_set_number(item, "duration", all[i].duration);
		json_set_text(item, "text", all[i].text);
		json_set_text(item, "kind", kinds[all[i].kind]);
	}
	return r;
}

int archive_page(const struct request *request, struct response *response, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	_cleanup_(signal_plot_freep) struct signal_plot *plot = NULL;
	_cleanup_(freep) char *path = NULL;
	struct frame frame;
	double start, end;
	int r = find(request, &path, error);

	if (r >= 0)
		r = request_number(request, "start", 0, LONGEST_SECONDS, &start, error);
	if (r >= 0)
		r = recording_open(path, &quietly, &recording, error);
	if (r >= 0)
		r = signal_plot_new(request, recording_format(recording), start, &plot, error);
	if (r < 0)
		return r;

	recording_skip_to(recording, MAX(start - LEAD_IN_SECONDS, 0));
	while ((r = recording_read(recording, &frame, error)) > 0 &&
	       frame.index < signal_plot_page_end(plot))
		signal_plot_add(plot, &frame);
	if (r < 0)
		return r;

	describe(recording, response->json);
	signal_plot_describe(plot, response->json);
	signal_plot_take_points(plot, response->json);
	signal_plot_take_spectrum(plot, 1, response->json);
	end = signal_plot_page_end(plot) / recording_format(recording)->rate;
	return add_annotations(recording, start, end, response->json, error);
}

int archive_report(const struct request *request, struct response *response, struct error *error)
{
	/* One at a time, to bound the memory and the work. */
	static pthread_mutex_t drawing = PTHREAD_MUTEX_INITIALIZER;
	struct report_options options = {
		.reading = quietly,
		.montage = json_text(request->arguments, "montage"),
		.person = json_text(request->arguments, "person"),
		.clinician = json_text(request->arguments, "clinician"),
		.note = json_text(request->arguments, "note"),
		.language = request_language(request),
		.letter = json_flag(request->arguments, "letter"),
	};
	_cleanup_(freep) char *path = NULL;
	_cleanup_(freep) char *pdf = NULL;
	size_t size;
	int r = find(request, &path, error);

	if (r >= 0)
		r = request_number(request, "start", 0, LONGEST_SECONDS, &options.start, error);
	if (r < 0)
		return r;

	LOCK_SCOPE(&drawing);
	r = report_make(path, &options, &pdf, &size, error);
	return r < 0 ? r : response_send_bytes(response, pdf, size, "application/pdf", error);
}
