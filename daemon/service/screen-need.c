// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/screen-need.h"

/* Axes are left out: they are never still, and they send events of their own. */
static bool is_pressing(const struct controls *controls)
{
	for (size_t i = 0; i < controls->count; i++) {
		const struct control *control = &controls->items[i];

		if (control->kind == CONTROL_CHOICE ? control->choice >= 0 : control->on)
			return true;
	}
	return false;
}

bool screen_need_update(struct screen_need *need, const struct pipeline *pipeline)
{
	struct pipeline_state state = pipeline_state(pipeline);
	bool was_paused = need->was_paused;

	need->was_paused = state.paused;
	if (state.alarm != ALARM_NONE)
		return true;
	/* A twitch in the night must not light the room. */
	if (state.paused)
		return false;
	return was_paused ||
	       (pipeline->detectors && is_pressing(detectors_controls(pipeline->detectors)));
}
