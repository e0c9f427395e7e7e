/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Turns a control into presses, with the tremor filters.
 *
 *   control   __##___######_####______##______#####x
 *   events            D          U              D  C
 *               |           |         |            lost: cancelled
 *               |           |         within DeadTime
 *               |           under ShortestRelease
 *               under ShortestPress
 */

#include "config/sections/control.h"
#include "control/binding.h"

enum press_edge {
	PRESS_NONE,
	PRESS_DOWN,
	PRESS_UP,
	PRESS_CANCEL, /* ends a press that must have no further effect */
};

struct press_filter {
	struct binding binding;
	enum {
		FILTER_BLOCKED, /* until the control is seen at rest */
		FILTER_UP,
		FILTER_RISING,
		FILTER_DOWN,
		FILTER_FALLING,
	} state;
	double since;
	double dead_until;
};

/* A filter that is not @enabled behaves as if its control were lost. */
enum press_edge press_filter_step(struct press_filter *filter, const struct use_settings *settings,
				  bool enabled, double now);

static inline bool press_filter_is_down(const struct press_filter *filter)
{
	return filter->state == FILTER_DOWN || filter->state == FILTER_FALLING;
}
