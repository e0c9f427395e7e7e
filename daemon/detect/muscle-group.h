/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A struct muscle for each of a detector's channels. */

#include "detect/detector.h"
#include "detect/muscle.h"

struct muscle_group {
	size_t count;
	struct muscle *muscles; /* in the order of the detector's channels */
};

/* See struct trigger for @graded. */
void muscle_group_init(struct muscle_group *group, const struct detector *detector, bool graded);
void muscle_group_clear(struct muscle_group *group);
void muscle_group_restart(struct muscle_group *group, const struct detector *detector,
			  const double *values);
/* Returns true once in ENVELOPE_SECONDS, when there is news. */
bool muscle_group_process(struct muscle_group *group, const struct detector *detector,
			  const double *values);

/*
 * Makes @control a switch that is on while any of the muscles is pressed. Returns the position
 * of the one that is furthest past its line, whose effort and lines @control shows.
 */
size_t muscle_group_switch(const struct muscle_group *group, const struct detector *detector,
			   struct control *control);
