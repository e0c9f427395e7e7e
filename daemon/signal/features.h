/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The usual time-domain features of EMG, gathered sample by sample in constant memory. The
 * signal must have had its offset removed. Median frequency is in signal/spectrum.h.
 */

#include "base/macro.h"

enum feature {
	FEATURE_MEAN_ABSOLUTE,
	FEATURE_RMS,
	FEATURE_WAVEFORM_LENGTH, /* the sum of the steps' sizes */
	FEATURE_ZERO_CROSSINGS, /* by a step of at least the threshold */
	FEATURE_SLOPE_CHANGES, /* with such a step on either side */
	FEATURE_WILLISON, /* the number of steps over the threshold */
	FEATURE_MYOPULSE, /* the share of samples over the threshold */
	FEATURE_DEVIATION, /* of the population */
	FEATURE_SKEWNESS,
	FEATURE_KURTOSIS, /* 3 for Gaussian noise */
	FEATURE_COUNT,
};

/* Start from zeroes and a threshold, in the signal's unit. */
struct features {
	double threshold;
	uint64_t count, crossings, slope_changes, large_steps, large_samples;
	double absolute, length, powers[4];
	double last, last_step;
};

void features_add(struct features *features, double sample);
/* 0 where there are no samples, or none differ. */
double features_get(const struct features *features, enum feature feature);
/* Such as "waveform_length". */
const char *feature_name(enum feature feature);
