// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/set-up-call.h"

#include <math.h>

#define PRESSES 5
#define SHORT_SECONDS 1.0

bool set_up_call_step(struct set_up_call *call, const struct use_settings *settings, bool muted,
		      double now)
{
	enum press_edge edge = press_filter_step(&call->filter, settings, muted, now);
	double from = call->last_edge, longest;
	struct run_pace pace;

	if (edge == PRESS_NONE)
		return false;
	/* A slow detector and the tremor filters stretch both presses and pauses. */
	longest = SHORT_SECONDS + 2 * call->filter.binding.control->delay +
		  settings->shortest_press + settings->shortest_release + settings->dead_time;
	pace = (struct run_pace){ .longest_press = longest,
				  .longest_gap = longest,
				  .longest_stumble = longest,
				  .warn_at = INFINITY,
				  .call_at = PRESSES };
	call->last_edge = now;
	run_wait(&call->run, &pace, edge == PRESS_CANCEL ? -INFINITY : from, now);
	return edge == PRESS_UP &&
	       run_add(&call->run, &pace, (struct run_press){ from, now, 0, 1 });
}
