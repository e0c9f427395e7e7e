// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/inner-signals.h"

#include "base/text.h"

#define NAME_ROOM 8 /* what a BDF label leaves beside " release" */

size_t inner_signals_describe(const struct controls *controls, struct channel_format *channels)
{
	static const char *const parts[INNER_SIGNALS_EACH] = { "state", "effort", "press",
							       "release" };
	size_t count = controls ? controls->count * INNER_SIGNALS_EACH : 0;

	for (size_t i = 0; i < count; i++) {
		size_t control = i / INNER_SIGNALS_EACH, part = i % INNER_SIGNALS_EACH;
		const char *name = controls->items[control].name;

		channels[i] = (struct channel_format){ .full_scale = 8000, .step = 0.001 };
		if (strlen(name) <= NAME_ROOM)
			snprintf(channels[i].label, LABEL_SIZE, "%s %s", name, parts[part]);
		else
			snprintf(channels[i].label, LABEL_SIZE, "%.5s~%zu %s", name, control + 1,
				 parts[part]);
		TEXT_COPY(channels[i].unit, part ? "x rest" : "state");
	}
	return count;
}

size_t inner_signals_read(const struct controls *controls, double *values)
{
	size_t count = 0;

	for (size_t i = 0; controls && i < controls->count; i++) {
		const struct control *control = &controls->items[i];

		if (control->kind == CONTROL_SWITCH)
			values[count++] = control->on;
		else if (control->kind == CONTROL_AXIS)
			values[count++] = control->value;
		else
			values[count++] = control->choice + 1;
		values[count++] = control->effort;
		values[count++] = control->press_line;
		values[count++] = control->release_line;
	}
	return count;
}
