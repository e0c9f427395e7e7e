/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * During a set-up exercise, five short presses call. No exercise asks for a second effort without
 * a rest of some seconds, so there is no need to wait for a whole run.
 */

#include "control/press.h"
#include "help/run.h"

/* Starts zeroed, but for the filter's binding. */
struct set_up_call {
	struct press_filter filter;
	struct run run;
	double last_edge;
};

/* Returns true as a call ends. */
bool set_up_call_step(struct set_up_call *call, const struct use_settings *settings, bool muted,
		      double now);
