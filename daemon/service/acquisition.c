// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/acquisition.h"

#include <inttypes.h>
#include <math.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "service/intake.h"
#include "service/taps.h"
#include "signal/frame-bytes.h"

/* A failure that mends itself sooner is no problem to report. */
#define GRACE_SECONDS 1.0
/* libiio can outstay its own timeouts on a network. */
#define HUNG_READ_SECONDS 1.0
#define HUNG_OPEN_SECONDS 60.0
#define MAX_STUCK_THREADS 8
#define LOSS_REPORT_SECONDS 10.0

enum state {
	STATE_CLOSED, /* until @open_at */
	STATE_OPENING, /* the intake is trying */
	STATE_OPEN, /* frames are expected */
	STATE_REFUSED, /* the settings do not fit the source; @cause says why */
	STATE_ENDED, /* a recording has played */
};

static const char *const state_names[] = {
	[STATE_CLOSED] = "closed",   [STATE_OPENING] = "opening", [STATE_OPEN] = "open",
	[STATE_REFUSED] = "refused", [STATE_ENDED] = "ended",
};

struct acquisition {
	sd_event *loop;
	struct pipeline *pipeline;
	struct problems *problems;
	const struct acquisition_events *events;
	void *context;

	struct intake *intake;
	enum state state;
	double open_at, last_news_at, timeout;

	bool streaming;
	double stopped_at, idle_until;
	struct error cause;

	/* These follow the pipeline's detectors. */
	unsigned int generation;
	struct quality *quality;
	struct taps *taps;

	uint64_t index, frames, lost, lost_reported;
	double report_at;
	bool lead_off[MAX_CHANNELS], lead_off_reported[MAX_CHANNELS];
};

static void enter(struct acquisition *acquisition, enum state state)
{
	if (state != acquisition->state)
		log_debug("source: %s -> %s", state_names[acquisition->state], state_names[state]);
	acquisition->state = state;
}

static void follow_pipeline(struct acquisition *acquisition)
{
	const struct pipeline *pipeline = acquisition->pipeline;

	if (acquisition->generation == pipeline->generation)
		return;
	acquisition->generation = pipeline->generation;
	taps_close_all(acquisition->taps);
	quality_freep(&acquisition->quality);
	acquisition->quality = pipeline->detectors ? quality_new(&pipeline->format) : NULL;
}

static void stop_streaming(struct acquisition *acquisition)
{
	if (!acquisition->streaming)
		return;
	acquisition->streaming = false;
	acquisition->stopped_at = acquisition->idle_until = acquisition->last_news_at;
	pipeline_idle(acquisition->pipeline, 0);
}

static void on_opened(void *context, const struct source_description *description)
{
	struct acquisition *acquisition = context;
	struct pipeline *pipeline = acquisition->pipeline;
	unsigned int generation = pipeline->generation;

	acquisition->last_news_at = clock_seconds();
	acquisition->timeout = description->timeout;
	if (pipeline_start(pipeline, &description->format, &acquisition->cause) < 0) {
		enter(acquisition, STATE_REFUSED);
		return;
	}
	enter(acquisition, STATE_OPEN);
	follow_pipeline(acquisition);
	if (generation == pipeline->generation)
		return;
	log_info("reading %zu channels at %g Hz", description->format.channel_count,
		 description->format.rate);
	if (!description->reports_faults)
		log_warning("this driver reports neither detached leads nor lost frames. "
			    "The ads129x driver does.");
}

static void on_frames(void *context, const void *packed, size_t size, double read_at)
{
	struct acquisition *acquisition = context;
	struct pipeline *pipeline = acquisition->pipeline;
	size_t channel_count = pipeline->format.channel_count;

	if (acquisition->state != STATE_OPEN)
		return;
	/* Frames that have waited this long would click on whatever is there by now. */
	if (clock_seconds() - read_at > acquisition->timeout) {
		stop_streaming(acquisition);
		return;
	}
	acquisition->last_news_at = read_at;
	acquisition->streaming = true;

	for (size_t at = 0; at < size; at += frame_size(channel_count)) {
		struct frame frame = frame_unpack((const char *)packed + at, channel_count);

		pipeline_process(pipeline, &frame);
		acquisition->events->frame_done(acquisition->context);
		quality_process(acquisition->quality, &frame);
		memcpy(acquisition->lead_off, frame.lead_off, channel_count * sizeof(bool));
		acquisition->frames++;
		acquisition->lost += frame.lost;
		frame.index = acquisition->index += 1 + frame.lost;
		taps_add(acquisition->taps, &frame);
	}
}

static void on_failed(void *context, int result, const struct error *error)
{
	struct acquisition *acquisition = context;

	stop_streaming(acquisition);
	acquisition->last_news_at = clock_seconds();
	acquisition->cause = *error;
	enter(acquisition, result == -EINVAL  ? STATE_REFUSED :
			   result == -ENODATA ? STATE_ENDED :
						STATE_OPENING);
}

static const struct intake_events intake_events = { on_opened, on_frames, on_failed };

static void close_until(struct acquisition *acquisition, double time)
{
	stop_streaming(acquisition);
	intake_free(TAKE_PTR(acquisition->intake));
	enter(acquisition, STATE_CLOSED);
	acquisition->open_at = time;
}

static void open_intake(struct acquisition *acquisition, double now)
{
	int r = -EAGAIN;

	if (intake_stuck_threads() < MAX_STUCK_THREADS)
		r = intake_new(acquisition->loop, &acquisition->pipeline->settings.source,
			       &intake_events, acquisition, &acquisition->intake);
	if (r < 0) {
		log_error("cannot start reading: %s. Starting afresh.", strerror(-r));
		sd_event_exit(acquisition->loop, EXIT_FAILURE);
	}
	enter(acquisition, STATE_OPENING);
	acquisition->last_news_at = now;
}

static void supervise_intake(struct acquisition *acquisition, double now)
{
	double silence = now - acquisition->last_news_at;

	switch (acquisition->state) {
	case STATE_CLOSED:
		if (now >= acquisition->open_at)
			open_intake(acquisition, now);
		break;
	case STATE_OPEN:
		if (silence > acquisition->timeout)
			stop_streaming(acquisition);
		if (silence > acquisition->timeout + HUNG_READ_SECONDS) {
			fail(&acquisition->cause, ETIMEDOUT,
			     "the source has stopped answering. Check the network and iiod.");
			close_until(acquisition, now);
		}
		break;
	case STATE_OPENING:
		if (silence > HUNG_OPEN_SECONDS)
			close_until(acquisition, now);
		break;
	case STATE_REFUSED:
		close_until(acquisition, now + GRACE_SECONDS);
		if (acquisition->events->refused(acquisition->context, &acquisition->cause))
			*acquisition->cause.message = '\0';
		break;
	case STATE_ENDED:
		break;
	}
}

static void report_stream(struct acquisition *acquisition, double now)
{
	char *cause = acquisition->cause.message;

	if (acquisition->streaming) {
		if (*cause && !problem_exists(acquisition->problems, PART_SOURCE))
			log_info("the stream was interrupted for a moment");
		*cause = '\0';
		problem_set(acquisition->problems, PART_SOURCE, NULL);
	} else if (*cause && now > acquisition->stopped_at + GRACE_SECONDS) {
		/* Once there are detectors, the controller itself announces a lost input. */
		if (problem_set(acquisition->problems, PART_SOURCE, cause) &&
		    !acquisition->pipeline->detectors)
			problems_notify(acquisition->problems, NOTICE_NO_SIGNAL);
	}

	if (acquisition->lost > acquisition->lost_reported && now >= acquisition->report_at) {
		log_warning("lost %" PRIu64 " frames. If this goes on, lower Source.Rate or the "
			    "machine's load.",
			    acquisition->lost - acquisition->lost_reported);
		acquisition->lost_reported = acquisition->lost;
		acquisition->report_at = now + LOSS_REPORT_SECONDS;
	}
}

static void report_leads(struct acquisition *acquisition)
{
	const struct pipeline *pipeline = acquisition->pipeline;

	for (size_t i = 0; i < pipeline->format.channel_count; i++) {
		bool off = acquisition->lead_off[i];

		if (off != acquisition->lead_off_reported[i] &&
		    detectors_use_channel(pipeline->detectors, i))
			log_message(off ? LOG_WARNING : LOG_INFO, "%s: %s",
				    pipeline->format.channels[i].label,
				    off ? "a lead is off. Press its electrodes back on." :
					  "the lead is on again");
		acquisition->lead_off_reported[i] = off;
	}
}

void acquisition_tick(struct acquisition *acquisition, double now)
{
	struct pipeline *pipeline = acquisition->pipeline;

	supervise_intake(acquisition, now);
	if (acquisition->streaming) {
		report_leads(acquisition);
	} else {
		pipeline_idle(pipeline, now - acquisition->idle_until);
		acquisition->index +=
			lround((now - acquisition->idle_until) * pipeline->format.rate);
		acquisition->idle_until = now;
	}
	report_stream(acquisition, now);
	taps_flush(acquisition->taps);
}

void acquisition_settings_changed(struct acquisition *acquisition, bool new_source)
{
	follow_pipeline(acquisition);
	if (new_source || !acquisition->pipeline->detectors || acquisition->state == STATE_ENDED)
		close_until(acquisition, 0);
}

void acquisition_lend(struct acquisition *acquisition, double seconds)
{
	close_until(acquisition, clock_seconds() + seconds);
	*acquisition->cause.message = '\0';
}

int acquisition_open_tap(struct acquisition *acquisition, struct error *error)
{
	const struct pipeline *pipeline = acquisition->pipeline;

	if (!pipeline->detectors)
		return fail(error, ENODATA, "no signal has come yet. See \"bioinput status\".");
	return taps_open(acquisition->taps, &pipeline->format,
			 detectors_controls(pipeline->detectors), error);
}

struct acquisition_state acquisition_state(const struct acquisition *acquisition)
{
	return (struct acquisition_state){
		.streaming = acquisition->streaming,
		.lent = acquisition->state == STATE_CLOSED && !*acquisition->cause.message &&
			acquisition->open_at > clock_seconds(),
		.frames = acquisition->frames,
		.lost = acquisition->lost,
		.quality = acquisition->quality,
	};
}

struct acquisition *acquisition_new(sd_event *loop, struct pipeline *pipeline,
				    struct problems *problems,
				    const struct acquisition_events *events, void *context)
{
	struct acquisition *acquisition = new0(struct acquisition, 1);

	acquisition->loop = loop;
	acquisition->pipeline = pipeline;
	acquisition->problems = problems;
	acquisition->events = events;
	acquisition->context = context;
	acquisition->taps = taps_new();
	acquisition->stopped_at = acquisition->idle_until = clock_seconds();
	return acquisition;
}

void acquisition_free(struct acquisition *acquisition)
{
	if (!acquisition)
		return;
	intake_free(acquisition->intake);
	taps_free(acquisition->taps);
	quality_freep(&acquisition->quality);
	free(acquisition);
}
