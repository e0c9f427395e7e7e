// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/gap-filler.h"

#include <math.h>

#include "base/alloc.h"

/* At this rate or less, ORDER samples span three cycles of the mains or more. */
#define WORKING_RATE 500
#define ORDER 32
#define WINDOW 256
#define LEAST_SAMPLES_PER_WEIGHT 3
#define LARGEST_STEP 5 /* times the mean size of the others */
#define TRIMMING_ROUNDS 3

/*
 * Predicts the steps between samples, each from the steps before it. So an offset does not
 * matter, and an electrode's jump is one odd step, which is cut down to @largest_step.
 */
struct prediction {
	double largest_step;
	size_t order;
	double weights[ORDER]; /* the nearest first */
};

void gap_filler_init(struct gap_filler *filler, double rate)
{
	size_t stride = ceil(rate / WORKING_RATE), size = WINDOW;

	while (size < WINDOW * stride)
		size *= 2;
	*filler = (struct gap_filler){
		.stride = stride,
		.history = new0(double, size),
		.mask = size - 1,
	};
}

void gap_filler_clear(struct gap_filler *filler)
{
	free(filler->history);
}

/* Levinson's step. */
static void raise_order(struct prediction *prediction, double reflection)
{
	double old[ORDER];
	size_t order = prediction->order++;

	memcpy(old, prediction->weights, sizeof(old));
	for (size_t i = 0; i < order; i++)
		prediction->weights[i] -= reflection * old[order - 1 - i];
	prediction->weights[order] = reflection;
}

/* Burg's method, because its predictions never grow without bound. It uses up @forward. */
static void fit(struct prediction *prediction, double *forward, size_t count)
{
	double backward[WINDOW];

	memcpy(backward, forward, count * sizeof(double));
	while (prediction->order < MIN(ORDER, count / LEAST_SAMPLES_PER_WEIGHT)) {
		size_t pairs = count - prediction->order - 1;
		double product = 0, energy = 0, reflection;

		forward++;
		for (size_t i = 0; i < pairs; i++) {
			product += forward[i] * backward[i];
			energy += forward[i] * forward[i] + backward[i] * backward[i];
		}
		if (energy == 0)
			return;
		reflection = 2 * product / energy;
		for (size_t i = 0; i < pairs; i++) {
			double ahead = forward[i];

			forward[i] -= reflection * backward[i];
			backward[i] -= reflection * ahead;
		}
		raise_order(prediction, reflection);
	}
}

/* The difference between two samples, within +-@largest. @ago is 1 for the latest. */
static double step_ago(const struct gap_filler *filler, size_t ago, double largest)
{
	return clamp(gap_filler_ago(filler, ago * filler->stride) -
			     gap_filler_ago(filler, (ago + 1) * filler->stride),
		     -largest, largest);
}

static struct prediction learn(const struct gap_filler *filler)
{
	size_t count = MIN(filler->count / filler->stride, WINDOW) - 1;
	struct prediction prediction = { .largest_step = INFINITY };
	double steps[WINDOW];

	for (int round = 0; round < TRIMMING_ROUNDS; round++) {
		double sum = 0;

		for (size_t ago = 1; ago <= count; ago++)
			sum += fabs(step_ago(filler, ago, prediction.largest_step));
		prediction.largest_step = LARGEST_STEP * sum / count;
	}
	for (size_t i = 0; i < count; i++)
		steps[i] = step_ago(filler, count - i, prediction.largest_step);
	fit(&prediction, steps, count);
	return prediction;
}

static double predict(const struct gap_filler *filler, const struct prediction *prediction)
{
	double sample = gap_filler_ago(filler, filler->stride);

	for (size_t i = 0; i < prediction->order; i++)
		sample +=
			prediction->weights[i] * step_ago(filler, i + 1, prediction->largest_step);
	return sample;
}

void gap_filler_fill(struct gap_filler *filler, size_t lost)
{
	struct prediction prediction;

	if (filler->count < 2 * filler->stride) {
		for (; lost > 0 && filler->count > 0; lost--)
			gap_filler_add(filler, gap_filler_ago(filler, 1));
		return;
	}
	prediction = learn(filler);
	for (; lost > 0; lost--)
		gap_filler_add(filler, predict(filler, &prediction));
}
