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
struct brain {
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

static struct brain *brain_of(struct extractor *extractor)
{
	return container_of(extractor, struct brain, extractor);
}

static int create(const struct front_end_request *request, struct extractor **ret,
		  struct error *error)
{
	struct brain *brain = new0(struct brain, 1);
	struct extractor *extractor = *ret = &brain->extractor;
	int r = eeg_front_end_new(request, &brain->front_end, error);

	if (r < 0)
		return r;
	extractor->sources = *eeg_front_end_sources(brain->front_end);
	extractor->trace_count = eeg_front_end_count(brain->front_end);
	brain->step_size = lround(eeg_front_end_rate(brain->front_end) * STEP_SECONDS);
	extractor->step = brain->step_size / eeg_front_end_rate(brain->front_end);
	return 0;
}

static void add_window(struct brain *brain, size_t window_steps, size_t sum_count)
{
	brain->window_steps = window_steps;
	brain->sum_count = sum_count;
	brain->steps = xcalloc(window_steps, sum_count * sizeof(double));
	brain->totals = new0(double, sum_count);
}

static void destroy(struct extractor *extractor)
{
	struct brain *brain = brain_of(extractor);

	eeg_front_end_free(brain->front_end);
	free(brain->steps);
	free(brain->totals);
	free(brain);
}

static void restart(struct extractor *extractor, const double *values)
{
	struct brain *brain = brain_of(extractor);

	eeg_front_end_restart(brain->front_end, values);
	brain->samples = 0;
}

/* The sums of the step under way, which start as zeroes. */
static double *present_sums(struct brain *brain)
{
	size_t step = brain->samples / brain->step_size % brain->window_steps;
	double *sums = brain->steps + step * brain->sum_count;

	if (brain->samples % brain->step_size == 0)
		memset(sums, 0, brain->sum_count * sizeof(*sums));
	return sums;
}

/* Returns true when @totals holds the means over a new window. The filters get a step to settle. */
static bool end_sample(struct brain *brain)
{
	size_t window_size = brain->window_steps * brain->step_size;

	if (++brain->samples % brain->step_size || brain->samples <= window_size)
		return false;
	for (size_t i = 0; i < brain->sum_count; i++) {
		brain->totals[i] = 0;
		for (size_t step = 0; step < brain->window_steps; step++)
			brain->totals[i] += brain->steps[step * brain->sum_count + i] / window_size;
	}
	return true;
}

static int create_rhythms(const struct front_end_request *request, struct extractor **ret,
			  struct error *error)
{
	struct front_end_request wanted = *request;
	struct brain *brain;
	size_t count;
	int r;

	if (request->channels->count >= AVERAGE_LEAST_CHANNELS)
		wanted.usual_montage = "average";
	r = create(&wanted, ret, error);
	if (r < 0)
		return r;
	brain = brain_of(*ret);
	count = (*ret)->trace_count;
	(*ret)->feature_count = (RHYTHMS + 1) * count;
	add_window(brain, RHYTHM_STEPS, RHYTHMS * count * count + count);
	for (size_t i = 0; i < RHYTHMS; i++) {
		double rate = eeg_front_end_rate(brain->front_end);

		cascade_add_high_pass(&brain->filters[i], rate, rhythm_edges[i], 4);
		cascade_add_low_pass(&brain->filters[i], rate, rhythm_edges[i + 1], 4);
	}
	return 0;
}

static void restart_rhythms(struct extractor *extractor, const double *values)
{
	restart(extractor, values);
	memset(brain_of(extractor)->states, 0, sizeof(brain_of(extractor)->states));
}

/*
 * Each rhythm's power and the slow potential, against what has been usual for the last minute:
 * they change from day to day by far more than an intention changes them. The powers come from the
 * logarithm of the covariance, which discounts what an electrode shares with its neighbours.
 */
static bool compare_with_usual(struct brain *brain)
{
	size_t count = brain->extractor.trace_count;
	double logarithm[MODEL_MAX_FEATURES], *total = brain->totals, *feature = brain->features;
	double gain;

	brain->usual_age = MIN(brain->usual_age + brain->extractor.step, USUAL_SECONDS);
	gain = brain->extractor.step / brain->usual_age;
	for (size_t rhythm = 0; rhythm < RHYTHMS; rhythm++, total += count * count) {
		matrix_shrink(total, count, COVARIANCE_FLOOR);
		if (!matrix_logarithm(total, count, logarithm))
			return false;
		for (size_t i = 0; i < count; i++) {
			double power = logarithm[triangle_index(i, i)];

			*feature++ = power - follow(&brain->usual[rhythm][i], power, gain);
		}
	}
	for (size_t i = 0; i < count; i++) {
		double usual = follow(&brain->usual[RHYTHMS][i], total[i] * total[i], gain);

		*feature++ = tanh(total[i] / sqrt(usual + 1e-30) / 2);
	}
	return true;
}

static bool add_rhythms(struct extractor *extractor, const double *values)
{
	struct brain *brain = brain_of(extractor);
	const double *traces = eeg_front_end_process(brain->front_end, values);
	size_t count = extractor->trace_count;
	double band[MODEL_MAX_TRACES], *sums;

	if (!traces)
		return false;
	sums = present_sums(brain);
	for (size_t rhythm = 0; rhythm < RHYTHMS; rhythm++, sums += count * count) {
		for (size_t i = 0; i < count; i++)
			band[i] = cascade_step(&brain->filters[rhythm], &brain->states[i][rhythm],
					       traces[i]);
		matrix_add_outer(sums, count, band, 1);
	}
	for (size_t i = 0; i < count; i++)
		sums[i] += traces[i];
	return end_sample(brain) && compare_with_usual(brain);
}

static bool describe_rhythms(struct extractor *extractor, double *features)
{
	memcpy(features, brain_of(extractor)->features,
	       extractor->feature_count * sizeof(*features));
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
	add_window(brain_of(*ret), AR_STEPS, AR_SIZE * AR_SIZE * (*ret)->trace_count);
	(*ret)->feature_count = AR_ORDER * (*ret)->trace_count;
	if ((*ret)->feature_count > MATRIX_MAX_EIGEN)
		return fail(error, E2BIG,
			    "autoregressive takes up to %d traces. Give a montage such as C3-F3.",
			    MATRIX_MAX_EIGEN / AR_ORDER);
	return 0;
}

static bool add_autoregressive(struct extractor *extractor, const double *values)
{
	struct brain *brain = brain_of(extractor);
	const double *traces = eeg_front_end_process(brain->front_end, values);
	double *sums;

	if (!traces)
		return false;
	sums = present_sums(brain);
	for (size_t trace = 0; trace < extractor->trace_count; trace++) {
		double *past = brain->past[trace];

		memmove(past, past + 1, AR_ORDER * sizeof(*past));
		past[AR_ORDER] = traces[trace];
		matrix_add_outer(sums + trace * AR_SIZE * AR_SIZE, AR_SIZE, past, 1);
	}
	return end_sample(brain);
}

/* The least-squares weights that predict a sample from the seven before it. */
static bool describe_autoregressive(struct extractor *extractor, double *features)
{
	for (size_t trace = 0; trace < extractor->trace_count; trace++, features += AR_ORDER) {
		const double *products = brain_of(extractor)->totals + trace * AR_SIZE * AR_SIZE;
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
