// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/lms.h"

#include <math.h>

/* The weights settle over this much time at the references' peak: two or three blinks. */
#define LEARN_SECONDS 0.1
#define PEAK_SECONDS 30.0

void lms_init(struct lms *lms, double rate, size_t reference_count)
{
	*lms = (struct lms){
		.count = reference_count,
		.step = MIN(1 / (LEARN_SECONDS * rate), 1),
		.decay = exp(-1 / (PEAK_SECONDS * rate)),
	};
}

double lms_process(struct lms *lms, double sample, const double *references)
{
	double power = 0;

	for (size_t i = 0; i < lms->count; i++) {
		sample -= lms->weights[i] * references[i];
		power += references[i] * references[i];
	}
	/*
	 * The step is normalised by the peak and not by the present power. Otherwise the weights
	 * would wander after the EEG between blinks, when the references hold only noise.
	 */
	lms->power = MAX(power, lms->power * lms->decay);
	for (size_t i = 0; i < lms->count && lms->power > 0; i++)
		lms->weights[i] += lms->step * sample * references[i] / lms->power;
	return sample;
}
