/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The call that a frightened person makes untaught: press after press.
 *
 *   efforts   _##_##_##_##____##_##_##_##_##_##_##_##_##_##_##________
 *                         ^ one stumble     ^ warning   ^ alarm     ^ over
 *
 * Ordinary work pauses at least every few presses, for the end of a Morse letter or for a scan.
 * One such pause is forgiven, since a missed press looks the same.
 */

#include "help/gesture.h"

struct run_pace {
	double longest_press, longest_gap; /* a longer one is a stumble */
	double longest_stumble; /* a longer one ends the run */
	double warn_at, call_at; /* presses */
};

/* Starts zeroed. */
struct run {
	double presses, since_stumble;
	double last_end;
	enum stage stage;
};

/* The effort counts as @weight presses. Returns true if it completes a call. */
bool run_add(struct run *run, const struct run_pace *pace, struct span effort, double weight);
/* Ends a run that has stopped. @since is the start of the present effort or pause. */
void run_wait(struct run *run, const struct run_pace *pace, double since, double now);
