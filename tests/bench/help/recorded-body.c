// SPDX-License-Identifier: GPL-2.0-or-later
#include "bench/help/recorded-body.h"

#include "base/alloc.h"
#include "base/text.h"
#include "recording/recording.h"
#include "signal/running.h"

/* Offset and drift are taken out, or each cut would be a step. */
#define DRIFT_SECONDS 0.1
#define FADE_SECONDS 0.01

/* Left out after the start of an effort, before its end, after its end and before the next. */
static const struct margins {
	double after_start, before_end, after_end, before_start;
} margins[] = {
	[ACTIVITY_MUSCLE] = { 0.15, 0.15, 0.6, 0.3 },
	[ACTIVITY_EYES] = { 1, 0.1, 2, 0.1 },
};

static struct pool *pool_at(struct recorded_body *body, const struct annotation *marks,
			    size_t count, const struct margins *margin, double time)
{
	for (const struct annotation *mark = marks; mark < marks + count; mark++) {
		double end = mark->start + mark->duration;

		if (streq(mark->text, "on") && time > mark->start + margin->after_start &&
		    time < end - margin->before_end)
			return &body->effort;
		if (time > mark->start - margin->before_start && time < end + margin->after_end)
			return NULL;
	}
	return time > 1 ? &body->rest : NULL;
}

int recorded_body_load(const char *path, enum activity_kind kind, struct recorded_body *body,
		       struct error *error)
{
	struct recording_options options = { .channels = kind == ACTIVITY_EYES ? "O1,O2" : "1" };
	_cleanup_(recording_closep) struct recording *recording = NULL;
	double drift[BODY_MAX_CHANNELS] = {}, rate;
	const struct annotation *marks;
	struct pool *last = NULL;
	struct frame frame;
	size_t count, size;
	int r = recording_open(path, &options, &recording, error);

	if (r >= 0)
		r = recording_annotations(recording, &marks, &count, error);
	if (r < 0)
		return r;
	*body = (struct recorded_body){ .format = *recording_format(recording) };
	rate = body->format.rate;
	size = recording_details(recording)->seconds * rate + 1;
	body->effort.frames = xcalloc(size, sizeof(*body->effort.frames));
	body->rest.frames = xcalloc(size, sizeof(*body->rest.frames));

	while ((r = recording_read(recording, &frame, error)) > 0) {
		struct pool *pool = pool_at(body, marks, count, &margins[kind], frame.index / rate);

		for (size_t i = 0; i < body->format.channel_count; i++) {
			follow(&drift[i], frame.values[i], 1 / (DRIFT_SECONDS * rate));
			body->format.channels[i].full_scale = 0;
			if (pool)
				pool->frames[pool->count][i] = frame.values[i] - drift[i];
		}
		if (pool && pool != last && pool->piece_count < BODY_MAX_PIECES)
			pool->piece_count++;
		if (pool)
			pool->starts[pool->piece_count] = ++pool->count;
		last = pool;
	}
	if (r == 0 && (body->effort.count < rate || body->rest.count < rate))
		return fail(error, ENODATA, "%s has under a second of effort or of rest.", path);
	return r;
}

void recorded_body_clear(struct recorded_body *body)
{
	free(body->effort.frames);
	free(body->rest.frames);
}

/* A loop of frames. */
struct tape {
	double (*frames)[BODY_MAX_CHANNELS];
	size_t count, at;
};

static struct tape choose_tape(const struct pool *pool, bool steady, struct random *random)
{
	size_t at = random_next(random) % pool->count, piece = 0;

	if (!steady)
		return (struct tape){ pool->frames, pool->count, at };
	while (pool->starts[piece + 1] <= at)
		piece++;
	return (struct tape){ pool->frames + pool->starts[piece],
			      pool->starts[piece + 1] - pool->starts[piece], at };
}

void recorded_body_follow(const struct recorded_body *body, const struct script *script,
			  bool steady, struct random *random, struct frame_sink sink)
{
	static const bool lead_off[BODY_MAX_CHANNELS];
	struct tape efforts = choose_tape(&body->effort, steady, random);
	struct tape rests = choose_tape(&body->rest, steady, random);
	double rate = body->format.rate, share = 0, values[BODY_MAX_CHANNELS];
	struct frame frame = { .values = values, .lead_off = lead_off };

	for (const struct script_part *part = script->parts; part < script->parts + script->count;
	     part++) {
		long count = lround(part->seconds * rate);

		frame.lost += part->lost ? count : 0;
		for (long i = 0; i < count && !part->lost; i++) {
			const double *effort = efforts.frames[efforts.at % efforts.count];
			const double *rest = rests.frames[rests.at++ % rests.count];

			follow(&share, part->from + (part->to - part->from) * i / count,
			       smoothing_gain(1 / rate, FADE_SECONDS));
			efforts.at += part->from > 0;
			/* The effort holds the noise of rest too, whose power so stays the same. */
			for (size_t j = 0; j < BODY_MAX_CHANNELS; j++)
				values[j] = share * effort[j] + sqrt(1 - share * share) * rest[j];
			sink.take(sink.context, &frame);
			frame.index += 1 + frame.lost;
			frame.lost = 0;
		}
	}
}
