/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * An armband is seldom put back as it was: it is turned by some electrodes, or upside down. This
 * tracks which of those placements best explains the loudness of each channel during efforts, and
 * reorders covariance features to match.
 */

#include "detect/trained/classifier.h"

#define ARMBAND_LEAST_CHANNELS 6

/* Each class's log power by channel. */
struct armband_patterns {
	size_t channel_count; /* 0 if the electrodes form no ring */
	double of[MAX_CLASSES][MODEL_MAX_TRACES];
};

/* How the armband is worn now. Starts zeroed, which is the placement in training. */
struct armband {
	size_t placement;
	double misfits[2 * MODEL_MAX_TRACES];
};

/* The electrodes form a ring if neighbours, the last and first too, respond alike to gestures. */
void armband_find_patterns(struct armband_patterns *patterns, const struct classifier *classifier,
			   const struct class_means *means, size_t channel_count);

/* Takes the next @seconds' features, and writes what they would be in the trained placement. */
void armband_correct(struct armband *armband, const struct armband_patterns *patterns,
		     const struct classifier *classifier, const double *features, double seconds,
		     double *corrected);
