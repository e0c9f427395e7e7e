/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The average spectrum of the calm windows of EEG: a few blinks or clenches can bury its rhythms
 * in the plain average. Windows are summed in classes by their power outside the alpha band, so
 * the typical level need not be known beforehand, and memory stays bounded.
 */

#include "signal/spectrum.h"

#define CALM_CLASSES 100 /* each twice the power of the one before */
#define CALM_BINS 256

/* Starts zeroed. */
struct calm {
	size_t bins;
	double bin_hz;
	size_t windows[CALM_CLASSES];
	double *sums[CALM_CLASSES];
};

void calm_add(struct calm *calm, const struct density *window);
void calm_clear(struct calm *calm);

/* Of the windows up to one class above the median, in @power. Sets how many those are. */
struct density calm_average(const struct calm *calm, double power[CALM_BINS], size_t *windows);
