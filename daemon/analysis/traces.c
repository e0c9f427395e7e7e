// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/traces.h"

#include <math.h>

#include "base/alloc.h"
#include "signal/montage.h"

#define MAX_WINDOW_SAMPLES 1100000
#define PROGRESS_FRAMES 4096

int traces_open(const struct traces_options *options, struct traces **ret, struct error *error)
{
	_cleanup_(traces_closep) struct traces *traces = new0(struct traces, 1);
	const struct recording_details *details;
	int r;

	if (options->start < 0 || (options->end && options->end <= options->start))
		return fail(error, EINVAL,
			    "the span is empty or starts before 0. Give an end after the start.");
	traces->options = *options;
	r = recording_open(options->path, &options->reading, &traces->recording, error);
	if (r < 0)
		return r;
	details = recording_details(traces->recording);
	if (isinf(details->seconds) && !options->end)
		return fail(error, EINVAL, "the signal is endless. Give it seconds=N.");

	traces->format = recording_format(traces->recording);
	if (options->montage && *options->montage) {
		r = montage_new(options->montage, traces->format, NULL, &traces->montage, error);
		if (r < 0)
			return r;
		traces->format = montage_format(traces->montage);
	}
	for (size_t i = 0; i < traces->format->channel_count; i++)
		traces->rates[i] = traces->montage ?
					   traces->format->rate :
					   details->signals[details->chosen.index[i]].rate;
	*ret = TAKE_PTR(traces);
	return 0;
}

void traces_close(struct traces *traces)
{
	if (!traces)
		return;
	montage_free(traces->montage);
	recording_close(traces->recording);
	free(traces);
}

/* A slow channel repeats its samples in the frames; only the first of each is one. */
static bool is_repeat(const struct traces *traces, size_t channel, uint64_t index)
{
	double ratio;

	if (traces->rates[channel] == traces->format->rate)
		return false;
	ratio = traces->rates[channel] / traces->format->rate;
	return floor(index * ratio + 1e-7) == floor((index - 1.0) * ratio + 1e-7);
}

static void visit_samples(const struct traces *traces, const struct frame *frame, bool *unbroken,
			  const struct traces_visitor *visitor)
{
	struct sample sample = { .time = frame->index / traces->format->rate };

	for (size_t i = 0; i < traces->format->channel_count; i++) {
		if (frame->lost || frame->lead_off[i])
			unbroken[i] = false;
		if (frame->lead_off[i] || is_repeat(traces, i, frame->index))
			continue;
		sample.channel = i;
		sample.value = frame->values[i];
		sample.first = !unbroken[i];
		unbroken[i] = true;
		visitor->sample(visitor->context, &sample);
	}
}

int traces_visit(struct traces *traces, const struct traces_visitor *visitor, struct error *error)
{
	const struct traces_options *options = &traces->options;
	double rate = traces->format->rate;
	double last = options->end ? round(options->end * rate) : INFINITY;
	bool unbroken[MAX_CHANNELS] = { false };
	struct frame recorded;
	int r;

	recording_skip_to(traces->recording, options->start);
	while ((r = recording_read(traces->recording, &recorded, error)) > 0 &&
	       recorded.index < last) {
		const struct frame *frame =
			traces->montage ? montage_apply(traces->montage, &recorded) : &recorded;

		if (visitor->frame)
			visitor->frame(visitor->context, frame);
		if (visitor->sample)
			visit_samples(traces, frame, unbroken, visitor);
		traces->reached = (frame->index + 1) / rate;
		if (options->progress && frame->index % PROGRESS_FRAMES == 0)
			options->progress(MIN(recording_progress(traces->recording), 0.999));
	}
	if (r == 0 && !traces->reached)
		return fail(error, ERANGE, "%s: it has no samples from %g s on. Start earlier.",
			    options->path ?: GENERATOR_PREFIX, options->start);
	return MIN(r, 0);
}

int traces_check_window(const struct traces *traces, double seconds, struct error *error)
{
	double samples = 0;

	for (size_t i = 0; i < traces->format->channel_count; i++)
		samples += seconds * traces->rates[i];
	if (samples > MAX_WINDOW_SAMPLES)
		return fail(error, E2BIG,
			    "%g s of these channels are more than the %d samples that can be "
			    "analysed at once. Choose fewer channels, or a shorter window.",
			    seconds, MAX_WINDOW_SAMPLES);
	return 0;
}
