// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/press.h"

static void enter(struct press_filter *filter, int state, double now)
{
	filter->state = state;
	filter->since = now;
}

enum press_edge press_filter_step(struct press_filter *filter, const struct use_settings *settings,
				  bool enabled, double now)
{
	bool was_down = press_filter_is_down(filter), on;

	if (!enabled || !binding_available(&filter->binding)) {
		filter->state = FILTER_BLOCKED;
		return was_down ? PRESS_CANCEL : PRESS_NONE;
	}

	on = binding_is_on(&filter->binding, filter->state != FILTER_UP);
	if (!on && !was_down)
		filter->state = FILTER_UP;
	else if (on && filter->state == FILTER_UP)
		enter(filter, now < filter->dead_until ? FILTER_BLOCKED : FILTER_RISING, now);
	else if (on && was_down)
		filter->state = FILTER_DOWN;
	else if (filter->state == FILTER_DOWN)
		enter(filter, FILTER_FALLING, now);

	if (filter->state == FILTER_RISING && now - filter->since >= settings->shortest_press) {
		filter->state = FILTER_DOWN;
		return PRESS_DOWN;
	}
	if (filter->state == FILTER_FALLING && now - filter->since >= settings->shortest_release) {
		filter->state = FILTER_UP;
		filter->dead_until = now + settings->dead_time;
		return PRESS_UP;
	}
	return PRESS_NONE;
}
