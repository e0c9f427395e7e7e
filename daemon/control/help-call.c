// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/help-call.h"

#define PRESSES 5
#define SHORT_SECONDS 1.0

/* The longest press or pause. A slow detector and the tremor filters stretch both. */
static double longest_seconds(const struct help_call *call, const struct use_settings *settings)
{
	return SHORT_SECONDS + 2 * call->filter.binding.control->delay + settings->shortest_press +
	       settings->shortest_release + settings->dead_time;
}

bool help_call_step(struct help_call *call, const struct use_settings *settings, double now)
{
	enum press_edge edge = press_filter_step(&call->filter, settings, true, now);

	if (edge == PRESS_NONE)
		return false;
	if (edge == PRESS_CANCEL || now - call->last_edge > longest_seconds(call, settings))
		call->presses = 0;
	else if (edge == PRESS_UP)
		call->presses++;
	call->last_edge = now;
	if (call->presses < PRESSES)
		return false;
	call->presses = 0;
	return true;
}
