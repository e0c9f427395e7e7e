// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/excerpt.h"

#include <math.h>

#include "base/alloc.h"
#include "signal/montage.h"

#define MAX_WINDOW_SAMPLES 1100000
#define PROGRESS_FRAMES 4096

int excerpt_open(const struct excerpt_options *options, struct excerpt **ret, struct error *error)
{
	_cleanup_(excerpt_closep) struct excerpt *excerpt = new0(struct excerpt, 1);
	const struct recording_details *details;
	int r;

	if (options->start < 0 || (options->end && options->end <= options->start))
		return fail(error, EINVAL,
			    "the span is empty or starts before 0. Give an end after the start.");
	excerpt->options = *options;
	r = recording_open(options->path, &options->reading, &excerpt->recording, error);
	if (r < 0)
		return r;
	details = recording_details(excerpt->recording);
	if (isinf(details->seconds) && !options->end)
		return fail(error, EINVAL, "the signal is endless. Give it seconds=N.");

	excerpt->format = recording_format(excerpt->recording);
	if (options->montage && *options->montage) {
		r = montage_new(options->montage, excerpt->format, NULL, &excerpt->montage, error);
		if (r < 0)
			return r;
		excerpt->format = montage_format(excerpt->montage);
	}
	for (size_t i = 0; i < excerpt->format->channel_count; i++)
		excerpt->rates[i] = excerpt->montage ?
					    excerpt->format->rate :
					    details->signals[details->chosen.index[i]].rate;
	*ret = TAKE_PTR(excerpt);
	return 0;
}

void excerpt_close(struct excerpt *excerpt)
{
	if (!excerpt)
		return;
	montage_free(excerpt->montage);
	recording_close(excerpt->recording);
	free(excerpt);
}

/* A slow channel repeats its samples in the frames; only the first of each is one. */
static bool is_repeat(const struct excerpt *excerpt, size_t channel, uint64_t index)
{
	double ratio;

	if (excerpt->rates[channel] == excerpt->format->rate)
		return false;
	ratio = excerpt->rates[channel] / excerpt->format->rate;
	return floor(index * ratio + 1e-7) == floor((index - 1.0) * ratio + 1e-7);
}

static void visit_samples(const struct excerpt *excerpt, const struct frame *frame, bool *unbroken,
			  const struct excerpt_visitor *visitor)
{
	struct sample sample = { .time = frame->index / excerpt->format->rate };

	for (size_t i = 0; i < excerpt->format->channel_count; i++) {
		if (frame->lost || frame->lead_off[i])
			unbroken[i] = false;
		if (frame->lead_off[i] || is_repeat(excerpt, i, frame->index))
			continue;
		sample.channel = i;
		sample.value = frame->values[i];
		sample.first = !unbroken[i];
		unbroken[i] = true;
		visitor->sample(visitor->context, &sample);
	}
}

int excerpt_visit(struct excerpt *excerpt, const struct excerpt_visitor *visitor,
		  struct error *error)
{
	const struct excerpt_options *options = &excerpt->options;
	double rate = excerpt->format->rate;
	double last = options->end ? round(options->end * rate) : INFINITY;
	bool unbroken[MAX_CHANNELS] = { false };
	struct frame recorded;
	int r;

	recording_skip_to(excerpt->recording, options->start);
	while ((r = recording_read(excerpt->recording, &recorded, error)) > 0 &&
	       recorded.index < last) {
		const struct frame *frame =
			excerpt->montage ? montage_apply(excerpt->montage, &recorded) : &recorded;

		if (visitor->frame)
			visitor->frame(visitor->context, frame);
		if (visitor->sample)
			visit_samples(excerpt, frame, unbroken, visitor);
		excerpt->reached = (frame->index + 1) / rate;
		if (options->progress && frame->index % PROGRESS_FRAMES == 0)
			options->progress(MIN(recording_progress(excerpt->recording), 0.999));
	}
	if (r == 0 && !excerpt->reached)
		return fail(error, ERANGE, "%s: it has no samples from %g s on. Start earlier.",
			    options->path ?: GENERATOR_PREFIX, options->start);
	return MIN(r, 0);
}

int excerpt_check_window(const struct excerpt *excerpt, double seconds, struct error *error)
{
	double samples = 0;

	for (size_t i = 0; i < excerpt->format->channel_count; i++)
		samples += seconds * excerpt->rates[i];
	if (samples > MAX_WINDOW_SAMPLES)
		return fail(error, E2BIG,
			    "%g s of these channels are more than the %d samples that can be "
			    "analysed at once. Choose fewer channels, or a shorter window.",
			    seconds, MAX_WINDOW_SAMPLES);
	return 0;
}
