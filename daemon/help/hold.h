/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The call that is taught: a long hold, and then a press.
 *
 *   efforts   _##########_##########______###___
 *                        ^ one dip    ^ warning
 *                                           ^ alarm
 *
 * It is the way through the menu, whose first choice is Help, with none of the menu's timing.
 */

#include "help/gesture.h"

struct hold_pace {
	double shortest, longest;
	double longest_dip;
	double warn_after, answer_within; /* from the end of the hold */
};

/* Starts zeroed. */
struct hold {
	struct span span; /* the latest effort, joined to the one before if it followed a dip */
	double last_part_from;
};

/* Takes each effort as it ends. */
void hold_add(struct hold *hold, const struct hold_pace *pace, struct span effort);
/* Whether an effort that begins at @time completes a call. */
bool hold_awaits_press(const struct hold *hold, const struct hold_pace *pace, double time);
