/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The average spectrum of the quiet windows of EEG: a few blinks or clenches can bury its rhythms
 * in the plain average. Windows are summed in classes by their power outside the alpha band, so
 * the typical level need not be known beforehand, and memory stays bounded.
 */

#include "signal/spectrum.h"

#define QUIET_CLASSES 100 /* each twice the power of the one before */
#define QUIET_BINS 256

/* Starts zeroed. */
struct quiet_spectrum {
	size_t bins;
	double bin_hz;
	size_t windows[QUIET_CLASSES];
	double *sums[QUIET_CLASSES];
};

void quiet_spectrum_add(struct quiet_spectrum *quiet, const struct density *window);
void quiet_spectrum_clear(struct quiet_spectrum *quiet);

/* Of the windows up to one class above the median, in @power. Sets how many those are. */
struct density quiet_spectrum_average(const struct quiet_spectrum *quiet, double power[QUIET_BINS],
				      size_t *windows);
