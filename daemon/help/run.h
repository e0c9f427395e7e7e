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

#include "help/pace.h"
#include "help/stage.h"

/* Starts zeroed. */
struct run {
	double presses, since_stumble;
	double last_end, last_peak;
	bool stumbled; /* since the call */
	enum stage stage;
};

struct run_press {
	double from, to;
	double peak; /* decibels */
	double weight; /* how many presses it counts as */
};

/* Takes a press as it ends. Returns true if it completes a call. */
bool run_add(struct run *run, const struct run_pace *pace, struct run_press press);
/* Ends a run that has stopped. @since is the start of the present press or pause. */
void run_wait(struct run *run, const struct run_pace *pace, double since, double now);
/* Starts the count again. A run that has called goes on. */
void run_forget(struct run *run);
