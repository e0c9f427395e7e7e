/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Finds efforts in an activity. Its line depends on rest alone, so a person who has grown weak
 * since their last press is heard as well as one who was always weak. Levels are in decibels.
 */

#include "detect/activity.h"
#include "help/gesture.h"

#define EFFORT_STEP_SECONDS 0.01
#define EFFORT_WINDOW 10 /* steps */

/* What one step found. Both come at once when a new effort rises out of an old one. */
enum effort_news {
	EFFORT_ENDED = 1 << 0, /* it is in @last */
	EFFORT_BEGAN = 1 << 1,
};

/* Starts zeroed. */
struct effort {
	double powers[EFFORT_WINDOW];
	size_t steps;
	double heard_since, heard_at;

	double power, level;
	double rest, unrest; /* the resting level, and how far the level strays from it */
	double recent; /* the level of this effort, or of this pause */

	bool on;
	double since; /* the start of this effort, or of this pause */
	struct span last;
	struct change {
		double evidence, since;
	} rise, fall;
};

unsigned int effort_step(struct effort *effort, const struct activity *activity, double now);
/* What the effort adds to the power at rest. */
double effort_added_power(const struct effort *effort);
