// SPDX-License-Identifier: GPL-2.0-or-later
/* Features of some seconds of EEG, eight times a second. */
#include "base/alloc.h"
#include "detect/trained/method.h"
#include "signal/biquad.h"
#include "signal/matrix.h"
#include "signal/montage.h"
#include "signal/running.h"

#define STEP_SECONDS 0.125

#define RHYTHM_STEPS 16
#define RHYTHM_SECONDS (RHYTHM_STEPS * STEP_SECONDS)
#define RHYTHMS 3
#define COVARIANCE_FLOOR 1e-4
#define USUAL_SECONDS 60
#define AVERAGE_LEAST_CHANNELS 4

#define AR_ORDER 7
#define AR_STEPS 40
#define AR_SECONDS (AR_STEPS * STEP_SECONDS)
#define AR_SIZE (AR_ORDER + 1)

/* Mu, low beta and high beta. */
static const double rhythm_edges[RHYTHMS + 1] = { 8, 13, 20, 30 };

/* Each method keeps @sum_count sums for each step of its window. */
struct eeg_extractor {
	struct extractor extractor;
	struct eeg_front_end *front_end;
	size_t step_size, samples; /* since the restart */
	size_t window_steps, sum_count;
	double *steps, *totals;

	union {
		struct {
			struct cascade filters[RHYTHMS];
			struct cascade_state states[MODEL_MAX_TRACES][RHYTHMS];
			double usual[RHYTHMS + 1][MODEL_MAX_TRACES], usual_age;
			double features[(RHYTHMS + 1) * MODEL_MAX_TRACES];
		};
		double past[MODEL_MAX_TRACES][AR_SIZE]; /* the oldest first */
	};
};

static struct eeg_extractor *eeg_of(struct extractor *extractor)
{
	return container_of(extractor, struct eeg_extractor, extractor);
}

static int create(const struct front_end_request *request, struct extractor **ret,
		  struct error *error)
{
	struct eeg_extractor *eeg = new0(struct eeg_extractor, 1);
	struct extractor *extractor = *ret = &eeg->extractor;
	int r = eeg_front_end_new(request, &eeg->front_end, error);

	if (r < 0)
		return r;
	extractor->sources = *eeg_front_end_sources(eeg->front_end);
	extractor->trace_count = eeg_front_end_count(eeg->front_end);
	eeg->step_size = lround(eeg_front_end_rate(eeg->front_end) * STEP_SECONDS);
	extractor->step = eeg->step_size / eeg_front_end_rate(eeg->front_end);
	return 0;
}

static void add_window(struct eeg_extractor *eeg, size_t window_steps, size_t sum_count)
{
	eeg->window_steps = window_steps;
	eeg->sum_count = sum_count;
	eeg->steps = xcalloc(window_steps, sum_count * sizeof(double));
	eeg->totals = new0(double, sum_count);
}

static void destroy(struct extractor *extractor)
{
	struct eeg_extractor *eeg = eeg_of(extractor);

	eeg_front_end_free(eeg->front_end);
	free(eeg->steps);
	free(eeg->totals);
	free(eeg);
}

static void restart(struct extractor *extractor, const double *values)
{
	struct eeg_extractor *eeg = eeg_of(extractor);

	eeg_front_end_restart(eeg->front_end, values);
	eeg->samples = 0;
}

/* The sums of the step under way, which start as zeroes. */
static double *present_sums(struct eeg_extractor *eeg)
{
	size_t step = eeg->samples / eeg->step_size % eeg->window_steps;
	double *sums = eeg->steps + step * eeg->sum_count;

	if (eeg->samples % eeg->step_size == 0)
		memset(sums, 0, eeg->sum_count * sizeof(*sums));
	return sums;
}

/* Returns true when @totals holds the means over a new window. The filters get a step to settle. */
static bool end_sample(struct eeg_extractor *eeg)
{
	size_t window_size = eeg->window_steps * eeg->step_size;

	if (++eeg->samples % eeg->step_size || eeg->samples <= window_size)
		return false;
	for (size_t i = 0; i < eeg->sum_count; i++) {
		eeg->totals[i] = 0;
		for (size_t step = 0; step < eeg->window_steps; step++)
			eeg->totals[i] += eeg->steps[step * eeg->sum_count + i] / window_size;
	}
	return true;
}

static int create_rhythms(const struct front_end_request *request, struct extractor **ret,
			  struct error *error)
{
	struct front_end_request wanted = *request;
	struct eeg_extractor *eeg;
	size_t count;
	int r;

	if (request->channels->count >= AVERAGE_LEAST_CHANNELS)
		wanted.usual_montage = "average";
	r = create(&wanted, ret, error);
	if (r < 0)
		return r;
	eeg = eeg_of(*ret);
	count = (*ret)->trace_count;
	(*ret)->feature_count = (RHYTHMS + 1) * count;
	add_window(eeg, RHYTHM_STEPS, RHYTHMS * count * count + count);
	for (size_t i = 0; i < RHYTHMS; i++) {
		double rate = eeg_front_end_rate(eeg->front_end);

		cascade_add_high_pass(&eeg->filters[i], rate, rhythm_edges[i], 4);
		cascade_add_low_pass(&eeg->filters[i], rate, rhythm_edges[i + 1], 4);
	}
	return 0;
}

static void restart_rhythms(struct extractor *extractor, const double *values)
{
	restart(extractor, values);
	memset(eeg_of(extractor)->states, 0, sizeof(eeg_of(extractor)->states));
}

/*
 * Each rhythm's power and the slow potential, against what has been usual for the last minute:
 * they change from day to day by far more than an intention changes them. The powers come from the
 * logarithm of the covariance, which discounts what an electrode shares with its neighbours.
 */
static bool compare_with_usual(struct eeg_extractor *eeg)
{
	size_t count = eeg->extractor.trace_count;
	double logarithm[MODEL_MAX_FEATURES], *total = eeg->totals, *feature = eeg->features;
	double gain;

	eeg->usual_age = MIN(eeg->usual_age + eeg->extractor.step, USUAL_SECONDS);
	gain = eeg->extractor.step / eeg->usual_age;
	for (size_t rhythm = 0; rhythm < RHYTHMS; rhythm++, total += count * count) {
		matrix_shrink(total, count, COVARIANCE_FLOOR);
		if (!matrix_logarithm(total, count, logarithm))
			return false;
		for (size_t i = 0; i < count; i++) {
			double power = logarithm[triangle_index(i, i)];

			*feature++ = power - follow(&eeg->usual[rhythm][i], power, gain);
		}
	}
	for (size_t i = 0; i < count; i++) {
		double usual = follow(&eeg->usual[RHYTHMS][i], total[i] * total[i], gain);

		*feature++ = tanh(total[i] / sqrt(usual + 1e-30) / 2);
	}
	return true;
}

static bool add_rhythms(struct extractor *extractor, const double *values)
{
	struct eeg_extractor *eeg = eeg_of(extractor);
	const double *traces = eeg_front_end_process(eeg->front_end, values);
	size_t count = extractor->trace_count;
	double band[MODEL_MAX_TRACES], *sums;

	if (!traces)
		return false;
	sums = present_sums(eeg);
	for (size_t rhythm = 0; rhythm < RHYTHMS; rhythm++, sums += count * count) {
		for (size_t i = 0; i < count; i++)
			band[i] = cascade_step(&eeg->filters[rhythm], &eeg->states[i][rhythm],
					       traces[i]);
		matrix_add_outer(sums, count, band, 1);
	}
	for (size_t i = 0; i < count; i++)
		sums[i] += traces[i];
	return end_sample(eeg) && compare_with_usual(eeg);
}

static bool describe_rhythms(struct extractor *extractor, double *features)
{
	memcpy(features, eeg_of(extractor)->features, extractor->feature_count * sizeof(*features));
	return true;
}

/* One trace: C3 if it is among the channels, or else the first. */
static int create_autoregressive(const struct front_end_request *request, struct extractor **ret,
				 struct error *error)
{
	int c3 = montage_find_electrode(request->format, "C3"), r;
	struct channel_set one = { 1, { request->channels->index[0] } };
	struct front_end_request wanted = *request;

	if (c3 >= 0 && channel_set_has(request->channels, c3))
		one.index[0] = c3;
	if (!request->montage[0])
		wanted.channels = &one;
	r = create(&wanted, ret, error);
	if (r < 0)
		return r;
	add_window(eeg_of(*ret), AR_STEPS, AR_SIZE * AR_SIZE * (*ret)->trace_count);
	(*ret)->feature_count = AR_ORDER * (*ret)->trace_count;
	if ((*ret)->feature_count > MATRIX_MAX_EIGEN)
		return fail(error, E2BIG,
			    "autoregressive takes up to %d traces. Give a montage such as C3-F3.",
			    MATRIX_MAX_EIGEN / AR_ORDER);
	return 0;
}

static bool add_autoregressive(struct extractor *extractor, const double *values)
{
	struct eeg_extractor *eeg = eeg_of(extractor);
	const double *traces = eeg_front_end_process(eeg->front_end, values);
	double *sums;

	if (!traces)
		return false;
	sums = present_sums(eeg);
	for (size_t trace = 0; trace < extractor->trace_count; trace++) {
		double *past = eeg->past[trace];

		memmove(past, past + 1, AR_ORDER * sizeof(*past));
		past[AR_ORDER] = traces[trace];
		matrix_add_outer(sums + trace * AR_SIZE * AR_SIZE, AR_SIZE, past, 1);
	}
	return end_sample(eeg);
}

/* The least-squares weights that predict a sample from the seven before it. */
static bool describe_autoregressive(struct extractor *extractor, double *features)
{
	for (size_t trace = 0; trace < extractor->trace_count; trace++, features += AR_ORDER) {
		const double *products = eeg_of(extractor)->totals + trace * AR_SIZE * AR_SIZE;
		double normal[AR_ORDER * AR_ORDER];

		for (size_t row = 0; row < AR_ORDER; row++)
			memcpy(normal + row * AR_ORDER, products + row * AR_SIZE,
			       AR_ORDER * sizeof(double));
		memcpy(features, products + AR_ORDER * AR_SIZE, AR_ORDER * sizeof(double));
		/* A floor of noise, or the weights would mostly describe the low-pass filter. */
		matrix_shrink(normal, AR_ORDER, 1e-3);
		if (!matrix_solve(normal, AR_ORDER, features, 1))
			return false;
	}
	return true;
}

const struct method rhythms_method = {
	.kind = MODEL_MOTOR,
	.name = "rhythms",
	.least_rate = EEG_LEAST_RATE,
	.window = RHYTHM_SECONDS,
	.margins = { .after_start = 1.25, .after_end = RHYTHM_SECONDS },
	.rest_classes = 1,
	.shrinkage = 0.15,
	.rule = { .most_lead = 2,
		  .start_evidence = 0.2,
		  .end_evidence = 0.2,
		  .rest_bias = -2,
		  .follows_rest = true,
		  .least_lead = 0.2,
		  .most_distance = 25 },
	.create = create_rhythms,
	.destroy = destroy,
	.restart = restart_rhythms,
	.add = add_rhythms,
	.describe = describe_rhythms,
};

const struct method autoregressive_method = {
	.kind = MODEL_MOTOR,
	.name = "autoregressive",
	.least_rate = EEG_LEAST_RATE,
	.window = AR_SECONDS,
	.margins = { .after_start = AR_SECONDS / 2, .after_end = AR_SECONDS / 2 },
	.components = 3,
	.rule = { .most_lead = 1, .most_distance = INFINITY },
	.create = create_autoregressive,
	.destroy = destroy,
	.restart = restart,
	.add = add_autoregressive,
	.describe = describe_autoregressive,
};
