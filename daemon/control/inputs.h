/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The person's controls by their roles, and which of them work. */

#include "base/language.h"
#include "control/action.h"
#include "control/press.h"

#define MAIN_SWITCH 0

struct press {
	size_t index; /* which [Switch]; the fallback is the main one */
	enum press_edge edge;
	double seconds; /* how long it was down */
};

enum input_health {
	HEALTH_STARTING,
	HEALTH_GOOD,
	HEALTH_TIRED,
	HEALTH_PARTLY_LOST,
	HEALTH_TIRED_FALLBACK,
	HEALTH_FALLBACK,
	HEALTH_LOST,
};

struct bindings {
	struct binding switches[MAX_SWITCHES], fallback;
	struct binding directions[DIRECTION_COUNT], level, axes[ACTION_AXES];
};

struct inputs {
	const struct control_settings *settings;
	struct bindings bindings;
	struct press_filter filters[MAX_SWITCHES], fallback;
	/* The filter whose press is in progress on each switch, and when it began. */
	const struct press_filter *pressed[MAX_SWITCHES];
	double pressed_at[MAX_SWITCHES];

	enum input_health health, next_health;
	double next_since;
};

int bindings_find(const struct control_settings *settings, const struct controls *controls,
		  struct bindings *bindings, struct error *error);
/* Presses in progress are cancelled at the next poll. */
void inputs_attach(struct inputs *inputs, const struct bindings *bindings);

/* Most switches have no control, and this spares every frame the cost of polling them. */
static inline bool inputs_need_poll(const struct inputs *inputs, size_t index)
{
	return inputs->filters[index].binding.control || inputs->pressed[index];
}

/* What switch @index has done since the last call. */
struct press inputs_poll(struct inputs *inputs, size_t index, double now);

/* Updates @health. Returns what the person should be told, or NULL. */
const char *inputs_watch(struct inputs *inputs, const struct language *language, double now);

bool inputs_on_fallback(const struct inputs *inputs);
/* The main switch, or the fallback while that stands in for it. */
const struct binding *inputs_main(const struct inputs *inputs);
/* Whether a switch besides the main one works, and has no actions of its own. */
bool inputs_has_spare(const struct inputs *inputs, size_t index);
/* Whether a press now would be ignored. Scans stand still meanwhile. */
bool inputs_busy(const struct inputs *inputs, double now);
/* Seconds from the start of an effort on the main switch to its press. */
double inputs_lag(const struct inputs *inputs);

static inline bool switch_has_actions(const struct switch_settings *settings)
{
	return *settings->press || *settings->long_press || *settings->double_press;
}
