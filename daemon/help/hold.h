/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The call that is taught: a long hold, and then a press.
 *
 *   level   _/~~~~~~~~~v~~~~~----..______/~~\___
 *                      ^ dip       ^ warning ^ alarm
 *
 * It is the way through the menu, whose first choice is Help, with none of the menu's timing. The
 * hold is found by looking back from the pause that follows it, which gives the level at rest.
 */

#include "help/crossing.h"
#include "help/levels.h"

/* Starts zeroed. */
struct hold {
	bool found; /* and it awaits its answer */
	double from, to;
	double line, level;
	struct crossing answer;
	double forgotten_at;
};

enum hold_news {
	HOLD_NONE,
	HOLD_ANSWER_BEGAN,
	HOLD_ANSWERED,
};

/* At each step of @levels. */
enum hold_news hold_step(struct hold *hold, const struct levels *levels, const struct pace *pace,
			 double now);
/* No hold that has begun by @now can be answered. */
void hold_forget(struct hold *hold, double now);
/* No hold that is found from now on reaches back past @time. */
void hold_break(struct hold *hold, double time);
