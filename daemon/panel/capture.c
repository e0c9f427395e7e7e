// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/capture.h"

#include <sys/stat.h>
#include <sys/statvfs.h>

#include "base/alloc.h"
#include "base/text.h"
#include "panel/archive.h"
#include "panel/job.h"
#include "panel/tap-wait.h"
#include "panel/wording.h"
#include "recording/recorder.h"

#define ROUND_SECONDS 0.1
#define MAX_WAITING_MARKS 16
/* The daemon keeps the person's settings on the same disk. */
#define RESERVED_MIB 100

static int record(struct error *error);

static struct job job = JOB_INITIALIZER(record);

/* Guarded by the job's lock, but for the tap and the recorder, which are its thread's. */
static struct capture {
	struct tap *tap;
	struct recorder *recorder;
	char name[40];
	double seconds;
	size_t marks, waiting_count;
	struct mark {
		double seconds;
		char text[RECORDER_MARK_SIZE];
	} waiting[MAX_WAITING_MARKS];
} capture;

static int check_room(struct error *error)
{
	struct statvfs disk;

	if (statvfs(archive_directory(), &disk) == 0 &&
	    (uint64_t)disk.f_bavail * disk.f_frsize < (uint64_t)RESERVED_MIB << 20)
		return fail(error, ENOSPC,
			    "The disk has less than %d MiB free. Download some recordings, and "
			    "delete them.",
			    RESERVED_MIB);
	return 0;
}

static int write_marks(struct error *error)
{
	int r = 0;

	LOCK_SCOPE(&job.lock);
	for (size_t i = 0; r >= 0 && i < capture.waiting_count; i++)
		r = recorder_mark(capture.recorder, capture.waiting[i].seconds, 0,
				  capture.waiting[i].text, error);
	capture.waiting_count = 0;
	capture.seconds = recorder_seconds(capture.recorder);
	return r;
}

static int record_round(struct error *error)
{
	double deadline = clock_seconds() + ROUND_SECONDS;
	struct frame frame;
	int r;

	while ((r = tap_read_until(capture.tap, deadline, &frame, error)) > 0) {
		r = recorder_add(capture.recorder, &frame, tap_controls(capture.tap), error);
		if (r < 0)
			return r;
	}
	if (r >= 0)
		r = write_marks(error);
	return r < 0 ? r : check_room(error);
}

static int record(struct error *error)
{
	bool last = false;
	int r = 0;

	/* One more round after the stop, for the marks that came just before it. */
	while (r >= 0 && !last) {
		last = job_should_stop(&job);
		r = record_round(error);
	}
	if (r >= 0)
		r = recorder_finish(capture.recorder, error);
	recorder_close(capture.recorder);
	tap_close(capture.tap);
	return r;
}

static int open_file(const struct recorder_options *options, struct error *error)
{
	time_t now = time(NULL);
	char stamp[20];
	struct tm local;
	int r = -EEXIST;

	strftime(stamp, sizeof(stamp), "%Y-%m-%d_%H-%M-%S", localtime_r(&now, &local));
	/* With no clock battery the time repeats after each boot, so the name may be taken. */
	for (int copy = 1; r == -EEXIST; copy++) {
		_cleanup_(freep) char *path = NULL;

		TEXT_COPY(capture.name, stamp);
		if (copy > 1)
			TEXT_APPEND(capture.name, "_%d", copy);
		TEXT_APPEND(capture.name, ARCHIVE_SUFFIX);
		path = xasprintf("%s/%s", archive_directory(), capture.name);
		r = recorder_open(path, tap_format(capture.tap), tap_controls(capture.tap), options,
				  &capture.recorder, error);
	}
	return r;
}

int capture_start(const struct request *request, struct response *response, struct error *error)
{
	const struct recorder_options options = {
		.person = json_text(request->arguments, "person"),
		.inner_signals = json_flag(request->arguments, "inner_signals"),
	};
	int r;

	LOCK_SCOPE(&job.lock);
	if (job.running)
		return fail(error, EBUSY, "A recording is already under way.");

	capture = (struct capture){};
	mkdir(archive_directory(), 0750);
	r = check_room(error);
	if (r >= 0)
		r = tap_open(request->bus, &capture.tap, error);
	if (r >= 0)
		r = open_file(&options, error);
	if (r < 0)
		tap_close(capture.tap);
	else
		job_start(&job);
	return r;
}

int capture_mark(const struct request *request, struct response *response, struct error *error)
{
	const char *text = request_text(request, "text");
	struct mark mark;

	if (!text[0] || !TEXT_COPY(mark.text, text))
		return fail(error, EINVAL, "A mark needs a text of 1 to %d bytes.",
			    RECORDER_MARK_SIZE - 1);

	LOCK_SCOPE(&job.lock);
	if (!job.running || job.stopping)
		return fail(error, EBUSY, "No recording is under way.");
	if (capture.waiting_count == MAX_WAITING_MARKS)
		return fail(error, EBUSY, "Marks are coming faster than the disk takes them.");
	mark.seconds = capture.seconds;
	capture.waiting[capture.waiting_count++] = mark;
	capture.marks++;
	json_set_number(response->json, "seconds", mark.seconds);
	return 0;
}

int capture_state(const struct request *request, struct response *response, struct error *error)
{
	LOCK_SCOPE(&job.lock);
	json_set_flag(response->json, "running", job.running);
	json_set_text(response->json, "name", capture.name);
	json_set_number(response->json, "seconds", capture.seconds);
	json_set_number(response->json, "marks", capture.marks);
	json_set_text(response->json, "failure",
		      wording_translate_error(request->error_language, &job.failure).message);
	return 0;
}

int capture_stop(const struct request *request, struct response *response, struct error *error)
{
	capture_shut_down();
	return capture_state(request, response, error);
}

bool capture_is_writing(const char *name)
{
	LOCK_SCOPE(&job.lock);
	return job.running && streq(capture.name, name);
}

void capture_shut_down(void)
{
	LOCK_SCOPE(&job.lock);
	job_stop(&job);
}
