/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Finds efforts where a level stays over a line, by Page's cumulative sum.
 *
 *   level    ___/~~~~\____/~~v~~\____|___
 *   effort      ####      #######
 *                            ^ dip   ^ a heartbeat or a knock
 */

#include "help/pace.h"

/* Starts zeroed. */
struct crossing {
	bool on;
	double since; /* the start of this effort, or of this pause */
	double before; /* how long the one before lasted */
	double evidence, evidence_since; /* for a change */
};

/* From -1 to 1: how clearly a level that is @excess over a line is over it. */
static inline double crossing_evidence(const struct pace *pace, double excess)
{
	return clamp(excess / pace->clear, -1, 1);
}

/* Returns true if @on has changed. */
static inline bool crossing_step(struct crossing *crossing, const struct pace *pace, double excess,
				 double now)
{
	double evidence = crossing_evidence(pace, crossing->on ? -excess : excess);

	if (crossing->evidence <= 0)
		crossing->evidence_since = now;
	crossing->evidence = MAX(crossing->evidence + evidence * pace->step, 0);
	if (crossing->evidence < (crossing->on ? pace->shortest_off : pace->shortest_on))
		return false;
	*crossing = (struct crossing){ .on = !crossing->on,
				       .since = crossing->evidence_since,
				       .before = crossing->evidence_since - crossing->since };
	return true;
}
