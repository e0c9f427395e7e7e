// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/recorder.h"

#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "recording/annotations.h"
#include "recording/bdf-writer.h"
#include "recording/inner-signals.h"

/* A loose lead comes and goes, so it counts as off until it has been on for this long. */
#define LEAD_ON_SECONDS 0.2
#define MAX_MARK_SECONDS 1e9

struct lead {
	char label[BDF_LABEL_SIZE];
	bool off;
	uint64_t last_off;
};

struct detection {
	int state; /* 0 at rest */
	uint64_t since;
	char text[RECORDER_MARK_SIZE];
};

struct recorder {
	struct bdf_writer *writer;
	double rate;
	size_t channel_count;
	bool inner_signals, ended, overflowed;
	uint64_t position; /* frames written */
	uint64_t gap_start, gap_end; /* the gap not yet annotated; equal if there is none */
	struct lead leads[MAX_CHANNELS];
	struct detection detections[MAX_CONTROLS];
	double values[MAX_RECORDED_CHANNELS];
};

int recorder_open(const char *path, const struct stream_format *format,
		  const struct controls *controls, const struct recorder_options *options,
		  struct recorder **ret, struct error *error)
{
	_cleanup_(freep) struct recorder *recorder = new0(struct recorder, 1);
	struct channel_format channels[MAX_RECORDED_CHANNELS];
	size_t count = format->channel_count;
	static const struct recorder_options none;
	int r;

	options = options ?: &none;
	recorder->rate = format->rate;
	recorder->channel_count = count;
	recorder->inner_signals = options->inner_signals;
	for (size_t i = 0; i < count; i++) {
		channels[i] = format->channels[i];
		bdf_label(channels[i].label, recorder->leads[i].label);
	}
	if (recorder->inner_signals)
		count += inner_signals_describe(controls, channels + count);
	r = bdf_writer_open(path, format->rate, channels, count, options->person, options->started,
			    &recorder->writer, error);
	if (r < 0)
		return r;
	*ret = TAKE_PTR(recorder);
	return 0;
}

static void annotate(struct recorder *recorder, enum annotation_kind kind, uint64_t start,
		     uint64_t end, const char *subject)
{
	char text[2 * RECORDER_MARK_SIZE];

	snprintf(text, sizeof(text), "%s%s", annotation_prefix(kind), subject);
	if (!bdf_writer_annotate(recorder->writer, start, end - start, text))
		recorder->overflowed = true;
}

static void annotate_gap(struct recorder *recorder)
{
	if (recorder->gap_end > recorder->gap_start)
		annotate(recorder, ANNOTATION_GAP, recorder->gap_start, recorder->gap_end, "");
	recorder->gap_start = recorder->gap_end;
}

static int write_frame(struct recorder *recorder, struct error *error)
{
	int r;

	if (bdf_writer_frames_to_go(recorder->writer) == 1)
		annotate_gap(recorder);
	r = bdf_writer_add(recorder->writer, recorder->values, error);
	recorder->position++;
	if (r >= 0 && recorder->overflowed)
		r = fail(error, ENOBUFS,
			 "annotations come faster than the file can hold them. Check the "
			 "electrodes, and record again.");
	if (r < 0)
		recorder->ended = true;
	return r;
}

/* Where gaps come faster than annotations can be stored, neighbours share one annotation. */
static int fill_gap(struct recorder *recorder, uint64_t frames, struct error *error)
{
	int r = 0;

	if (bdf_writer_backlog(recorder->writer) <= 1)
		annotate_gap(recorder);
	if (recorder->gap_start == recorder->gap_end)
		recorder->gap_start = recorder->position;
	recorder->gap_end = recorder->position + frames;
	while (frames-- && r >= 0)
		r = write_frame(recorder, error);
	return r;
}

static void track_lead(struct recorder *recorder, struct lead *lead, bool off)
{
	uint64_t now = recorder->position;

	if (off) {
		if (!lead->off)
			annotate(recorder, ANNOTATION_LEAD_OFF, now, now, lead->label);
		lead->off = true;
		lead->last_off = now;
	} else if (lead->off && now - lead->last_off > LEAD_ON_SECONDS * recorder->rate) {
		annotate(recorder, ANNOTATION_LEAD_ON, lead->last_off + 1, lead->last_off + 1,
			 lead->label);
		lead->off = false;
	}
}

static void end_detection(struct recorder *recorder, struct detection *detection)
{
	if (detection->state)
		annotate(recorder, ANNOTATION_DETECTION, detection->since, recorder->position,
			 detection->text);
	detection->state = 0;
}

static void end_detections(struct recorder *recorder)
{
	for (size_t i = 0; i < MAX_CONTROLS; i++)
		end_detection(recorder, &recorder->detections[i]);
}

static void track_control(struct recorder *recorder, struct detection *detection,
			  const struct control *control)
{
	bool choice = control->kind == CONTROL_CHOICE;
	int state = choice ? control->choice + 1 : control->kind == CONTROL_SWITCH && control->on;

	if (state == detection->state)
		return;
	end_detection(recorder, detection);
	detection->state = state;
	detection->since = recorder->position;
	TEXT_COPY(detection->text, control->name);
	if (choice && state)
		TEXT_APPEND(detection->text, " %s", control->labels[control->choice]);
}

int recorder_add(struct recorder *recorder, const struct frame *frame,
		 const struct controls *controls, struct error *error)
{
	if (frame->lost && recorder->position) {
		int r;

		if (frame->lost > RECORDER_MAX_GAP_SECONDS * recorder->rate)
			return fail(error, ETIME,
				    "no signal came for more than %d minutes. Start a new "
				    "recording.",
				    RECORDER_MAX_GAP_SECONDS / 60);
		end_detections(recorder);
		r = fill_gap(recorder, frame->lost, error);
		if (r < 0)
			return r;
	}
	for (size_t i = 0; i < recorder->channel_count; i++) {
		recorder->values[i] = frame->values[i];
		track_lead(recorder, &recorder->leads[i], frame->lead_off[i]);
	}
	for (size_t i = 0; controls && i < controls->count; i++)
		track_control(recorder, &recorder->detections[i], &controls->items[i]);
	if (recorder->inner_signals)
		inner_signals_read(controls, recorder->values + recorder->channel_count);
	return write_frame(recorder, error);
}

int recorder_mark(struct recorder *recorder, double start, double duration, const char *text,
		  struct error *error)
{
	char copy[RECORDER_MARK_SIZE];

	TEXT_COPY(copy, text);
	if (!(start >= 0 && start <= recorder_seconds(recorder) + RECORDER_MAX_GAP_SECONDS &&
	      duration >= 0 && duration < MAX_MARK_SECONDS))
		return fail(error, EINVAL,
			    "the mark is outside the recording. Give a time from 0 to %.1f s.",
			    recorder_seconds(recorder));
	if (bdf_writer_queue_is_half_full(recorder->writer) ||
	    !bdf_writer_annotate(recorder->writer, fabs(start) * recorder->rate,
				 fabs(duration) * recorder->rate, *text_trim(copy) ? copy : "mark"))
		return fail(error, ENOBUFS, "marks come too fast to be stored. Wait a moment.");
	return 0;
}

double recorder_seconds(const struct recorder *recorder)
{
	return recorder->position / recorder->rate;
}

/* A file holds whole records, so the last is padded, and the padding annotated as a gap. */
int recorder_finish(struct recorder *recorder, struct error *error)
{
	struct bdf_writer *writer = recorder->writer;
	size_t record_frames = bdf_writer_record_frames(writer);
	int r = 0;

	if (recorder->ended || !recorder->position)
		return 0;
	end_detections(recorder);
	annotate_gap(recorder);
	while (r >= 0 &&
	       (bdf_writer_frames_to_go(writer) < record_frames || bdf_writer_backlog(writer))) {
		size_t records = MAX(1, bdf_writer_backlog(writer));

		r = fill_gap(recorder,
			     bdf_writer_frames_to_go(writer) + (records - 1) * record_frames,
			     error);
	}
	recorder->ended = true;
	return r < 0 ? r : bdf_writer_sync(writer, error);
}

void recorder_close(struct recorder *recorder)
{
	struct error ignored;

	if (!recorder)
		return;
	recorder_finish(recorder, &ignored);
	bdf_writer_close(recorder->writer);
	free(recorder);
}
