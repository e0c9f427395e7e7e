// SPDX-License-Identifier: GPL-2.0-or-later
/* Features of 200 ms of EMG, twenty times a second. */
#include <math.h>

#include "base/alloc.h"
#include "detect/trained/method.h"
#include "signal/biquad.h"
#include "signal/features.h"
#include "signal/matrix.h"
#include "signal/spectrum.h"

#define LEAST_RATE 150
#define SLOWEST_RATE 1000 /* a faster stream is decimated, but not below this */
#define LOW_HZ 20
#define HIGH_HZ 450
#define NOTCH_WIDTH 0.06 /* of its frequency */
#define STEP_SECONDS 0.05
#define WINDOW_STEPS 4
#define WINDOW_SECONDS (WINDOW_STEPS * STEP_SECONDS)
#define SETTLE_STEPS 4 /* for the notches */
#define MAX_WINDOW 408 /* samples, at twice SLOWEST_RATE */

#define COVARIANCE_FLOOR 0.003
#define EFFORT_SPREAD 0.18 /* of log power, beyond what the training showed */
#define THRESHOLD_UV 10 /* for the Willison amplitude and the myopulse rate */

struct emg_extractor {
	struct extractor extractor;
	double rate;
	unsigned int decimation, skipped;
	struct cascade band, notches;
	struct cascade_state band_states[MODEL_MAX_TRACES], notch_states[MODEL_MAX_TRACES];

	size_t step_size, window_size, filled;
	double window[MODEL_MAX_TRACES][MAX_WINDOW]; /* the oldest first */
	unsigned int settling;
	struct spectrum *spectrum;
};

static struct emg_extractor *emg_of(struct extractor *extractor)
{
	return container_of(extractor, struct emg_extractor, extractor);
}

/* The same fixed notches on every channel leave the relations between channels as they were. */
static void design_filters(struct emg_extractor *emg, double rate)
{
	static const double mains[] = { 50, 60, 100, 120, 150, 180 };

	cascade_add_high_pass(&emg->band, rate, LOW_HZ, 2);
	if (emg->decimation > 1)
		cascade_add_low_pass(&emg->band, rate, HIGH_HZ, 4);
	for (size_t i = 0; i < ARRAY_SIZE(mains) && mains[i] < 0.45 * emg->rate; i++)
		cascade_add(&emg->notches,
			    biquad_notch(emg->rate, mains[i], NOTCH_WIDTH * mains[i]));
}

static int create(const struct front_end_request *request, struct extractor **ret,
		  struct error *error)
{
	struct emg_extractor *emg = new0(struct emg_extractor, 1);
	struct extractor *extractor = *ret = &emg->extractor;
	double rate = request->format->rate;

	if (request->channels->count > MODEL_MAX_TRACES)
		return fail(error, E2BIG,
			    "%zu channels are too many for gestures. Choose up to %d.",
			    request->channels->count, MODEL_MAX_TRACES);
	if (request->montage[0] || request->eye_channels[0])
		return fail(error, EINVAL,
			    "a montage and eye channels are for EEG. Leave them out for gestures.");
	emg->decimation = MAX(rate / SLOWEST_RATE, 1);
	emg->rate = rate / emg->decimation;
	emg->step_size = lround(emg->rate * STEP_SECONDS);
	emg->window_size = WINDOW_STEPS * emg->step_size;
	design_filters(emg, rate);
	extractor->sources = *request->channels;
	extractor->trace_count = request->channels->count;
	extractor->step = emg->step_size / emg->rate;
	return 0;
}

static void destroy(struct extractor *extractor)
{
	spectrum_free(emg_of(extractor)->spectrum);
	free(emg_of(extractor));
}

static void restart(struct extractor *extractor, const double *values)
{
	struct emg_extractor *emg = emg_of(extractor);

	for (size_t i = 0; i < extractor->trace_count; i++) {
		cascade_settle(&emg->band, &emg->band_states[i],
			       values[extractor->sources.index[i]]);
		cascade_settle(&emg->notches, &emg->notch_states[i], 0);
	}
	emg->skipped = emg->filled = 0;
	emg->settling = SETTLE_STEPS;
}

static bool add(struct extractor *extractor, const double *values)
{
	struct emg_extractor *emg = emg_of(extractor);
	bool kept = ++emg->skipped == emg->decimation;

	if (emg->filled == emg->window_size) {
		emg->filled -= emg->step_size;
		for (size_t i = 0; i < extractor->trace_count; i++)
			memmove(emg->window[i], emg->window[i] + emg->step_size,
				emg->filled * sizeof(double));
	}
	for (size_t i = 0; i < extractor->trace_count; i++) {
		double value = cascade_step(&emg->band, &emg->band_states[i],
					    values[extractor->sources.index[i]]);

		if (kept)
			emg->window[i][emg->filled] =
				cascade_step(&emg->notches, &emg->notch_states[i], value);
	}
	if (!kept)
		return false;
	emg->skipped = 0;
	if (++emg->filled < emg->window_size)
		return false;
	if (emg->settling == 0)
		return true;
	emg->settling--;
	return false;
}

static int create_covariance(const struct front_end_request *request, struct extractor **ret,
			     struct error *error)
{
	int r = create(request, ret, error);

	(*ret)->feature_count = triangle_index(2 * (*ret)->trace_count, 0);
	return r;
}

/*
 * The covariance of the channels and their steps holds where the muscles lie and how fast they
 * fire. In its logarithm, a harder effort moves only the diagonal.
 */
static bool describe_covariance(struct extractor *extractor, double *features)
{
	const struct emg_extractor *emg = emg_of(extractor);
	size_t count = extractor->trace_count, size = 2 * count;
	double covariance[MATRIX_MAX_EIGEN * MATRIX_MAX_EIGEN], sample[MATRIX_MAX_EIGEN];

	memset(covariance, 0, size * size * sizeof(double));
	for (size_t at = 1; at < emg->window_size; at++) {
		for (size_t i = 0; i < count; i++) {
			sample[i] = emg->window[i][at];
			sample[count + i] = sample[i] - emg->window[i][at - 1];
		}
		matrix_add_outer(covariance, size, sample, 1.0 / emg->window_size);
	}
	matrix_shrink(covariance, size, COVARIANCE_FLOOR);
	return matrix_logarithm(covariance, size, features);
}

static void find_effort(double *features, size_t count)
{
	for (size_t i = 0; triangle_index(i, i) < count; i++)
		features[triangle_index(i, i)] = EFFORT_SPREAD;
}

static struct features measure(const struct emg_extractor *emg, size_t trace, double threshold)
{
	struct features sums = { .threshold = threshold };

	for (size_t at = 0; at < emg->window_size; at++)
		features_add(&sums, emg->window[trace][at]);
	return sums;
}

static const enum feature hudgins_features[] = {
	FEATURE_MEAN_ABSOLUTE,
	FEATURE_WAVEFORM_LENGTH,
	FEATURE_ZERO_CROSSINGS,
	FEATURE_SLOPE_CHANGES,
};

static int create_hudgins(const struct front_end_request *request, struct extractor **ret,
			  struct error *error)
{
	int r = create(request, ret, error);

	(*ret)->feature_count = ARRAY_SIZE(hudgins_features) * (*ret)->trace_count;
	return r;
}

static bool describe_hudgins(struct extractor *extractor, double *features)
{
	for (size_t trace = 0; trace < extractor->trace_count; trace++) {
		struct features sums = measure(emg_of(extractor), trace, 0);

		for (size_t i = 0; i < ARRAY_SIZE(hudgins_features); i++)
			*features++ = features_get(&sums, hudgins_features[i]);
	}
	return true;
}

static int create_features(const struct front_end_request *request, struct extractor **ret,
			   struct error *error)
{
	int r = create(request, ret, error);
	struct emg_extractor *emg = emg_of(*ret);

	if (r < 0)
		return r;
	(*ret)->feature_count = (FEATURE_COUNT + 1) * (*ret)->trace_count;
	emg->spectrum = spectrum_new(emg->rate, emg->window_size, emg->window_size, SPECTRUM_HANN);
	return 0;
}

static double median_frequency(struct emg_extractor *emg, size_t trace)
{
	struct density density;
	double hz;

	for (size_t at = 0; at < emg->window_size; at++)
		spectrum_add(emg->spectrum, emg->window[trace][at]);
	density = spectrum_latest(emg->spectrum);
	hz = density_median_hz(&density, 0, emg->rate);
	return isnan(hz) ? 0 : hz;
}

static bool describe_features(struct extractor *extractor, double *features)
{
	struct emg_extractor *emg = emg_of(extractor);

	for (size_t trace = 0; trace < extractor->trace_count; trace++) {
		struct features sums = measure(emg, trace, THRESHOLD_UV);

		for (int feature = 0; feature < FEATURE_COUNT; feature++)
			*features++ = features_get(&sums, feature);
		*features++ = median_frequency(emg, trace);
	}
	return true;
}

#define GESTURE_METHOD                                                               \
	.kind = MODEL_GESTURE, .least_rate = LEAST_RATE, .window = WINDOW_SECONDS,   \
	.margins = { 0.3, 0.6, 0.3, 1.0 }, .rest_spreads = true, .destroy = destroy, \
	.restart = restart, .add = add

const struct method covariance_method = {
	GESTURE_METHOD,
	.name = "covariance",
	.rest_classes = 6,
	.shrinkage = 0.2,
	.find_effort = find_effort,
	.may_turn = true,
	.rule = { .most_lead = 3,
		  .start_evidence = 0.75,
		  .end_evidence = 0.6,
		  .rest_bias = -1,
		  .follows_rest = true,
		  .least_lead = 0.5,
		  .most_distance = 12 },
	.create = create_covariance,
	.describe = describe_covariance,
};

/* As published, these two show the likeliest class of each window. */
const struct method hudgins_method = {
	GESTURE_METHOD,		  .name = "hudgins",
	.rest_classes = 1,	  .rule = { .most_lead = 1, .most_distance = INFINITY },
	.create = create_hudgins, .describe = describe_hudgins,
};

const struct method features_method = {
	GESTURE_METHOD,
	.name = "features",
	.rest_classes = 1,
	.rule = { .most_lead = 1, .most_distance = INFINITY },
	.create = create_features,
	.describe = describe_features,
};
