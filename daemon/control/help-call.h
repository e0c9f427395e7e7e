/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The call for help while presses are muted for a set-up exercise: five short presses in a row.
 * The menu gesture would not do, since exercises ask for long holds. None asks for a
 * second effort without a rest of some seconds.
 *
 *   cued   __######________######________
 *   call   __##_##_##_##_##______________
 *                          ^ the alarm
 */

#include "control/press.h"

/* Starts zeroed, but for the filter's binding. */
struct help_call {
	struct press_filter filter;
	int presses;
	double last_edge;
};

/* Returns true as a call ends. */
bool help_call_step(struct help_call *call, const struct use_settings *settings, double now);
