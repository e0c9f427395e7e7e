/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Takes out of a signal what it shares with some references, by least mean squares with one
 * weight each: for EEG, the references are EOG. Offsets must have been removed from all of them.
 */

#include "base/macro.h"

#define LMS_MAX_REFERENCES 4

struct lms {
	size_t count;
	double step, decay;
	double power; /* the references' recent peak */
	double weights[LMS_MAX_REFERENCES];
};

void lms_init(struct lms *lms, double rate, size_t reference_count);
double lms_process(struct lms *lms, double sample, const double *references);
