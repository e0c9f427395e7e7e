// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/features.h"

#include <math.h>

void features_add(struct features *features, double sample)
{
	double step = features->count ? sample - features->last : 0;
	double threshold = features->threshold, power = 1;

	features->count++;
	features->absolute += fabs(sample);
	features->length += fabs(step);
	features->crossings += sample * features->last < 0 && fabs(step) >= threshold;
	features->slope_changes += step * features->last_step < 0 &&
				   MAX(fabs(step), fabs(features->last_step)) >= threshold;
	features->large_steps += fabs(step) > threshold;
	features->large_samples += fabs(sample) > threshold;
	for (size_t i = 0; i < ARRAY_SIZE(features->powers); i++) {
		power *= sample;
		features->powers[i] += power;
	}
	features->last = sample;
	features->last_step = step;
}

double features_get(const struct features *features, enum feature feature)
{
	double count = MAX(features->count, 1);
	double mean = features->powers[0] / count, square = features->powers[1] / count;
	double cube = features->powers[2] / count, fourth = features->powers[3] / count;
	double variance = square - mean * mean;
	bool varies = variance > 1e-12 * square;

	switch (feature) {
	case FEATURE_MEAN_ABSOLUTE:
		return features->absolute / count;
	case FEATURE_RMS:
		return sqrt(square);
	case FEATURE_WAVEFORM_LENGTH:
		return features->length;
	case FEATURE_ZERO_CROSSINGS:
		return features->crossings;
	case FEATURE_SLOPE_CHANGES:
		return features->slope_changes;
	case FEATURE_WILLISON:
		return features->large_steps;
	case FEATURE_MYOPULSE:
		return features->large_samples / count;
	case FEATURE_DEVIATION:
		return varies ? sqrt(variance) : 0;
	case FEATURE_SKEWNESS:
		cube -= mean * (3 * variance + mean * mean);
		return varies ? cube / (variance * sqrt(variance)) : 0;
	case FEATURE_KURTOSIS:
		fourth -= mean * (4 * cube - mean * (6 * square - 3 * mean * mean));
		return varies ? fourth / (variance * variance) : 0;
	default:
		return 0;
	}
}

const char *feature_name(enum feature feature)
{
	static const char *const names[FEATURE_COUNT] = {
		[FEATURE_MEAN_ABSOLUTE] = "mean_absolute",
		[FEATURE_RMS] = "rms",
		[FEATURE_WAVEFORM_LENGTH] = "waveform_length",
		[FEATURE_ZERO_CROSSINGS] = "zero_crossings",
		[FEATURE_SLOPE_CHANGES] = "slope_changes",
		[FEATURE_WILLISON] = "willison_amplitude",
		[FEATURE_MYOPULSE] = "myopulse_rate",
		[FEATURE_DEVIATION] = "standard_deviation",
		[FEATURE_SKEWNESS] = "skewness",
		[FEATURE_KURTOSIS] = "kurtosis",
	};

	return names[feature];
}
