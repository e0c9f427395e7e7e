// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/inputs.h"

#include <math.h>

/* How long a change must last before it is believed. */
#define WORSE_SECONDS 0.3
#define BETTER_SECONDS 1.0
#define STARTING_SECONDS 30.0

static const char *const direction_keys[] = { "Left", "Right", "Up", "Down" };

static const char *const announcements[] = {
	[HEALTH_GOOD] = N_("The input works again."),
	[HEALTH_TIRED] = N_("The muscle seems tired. Rest it if you can."),
	[HEALTH_PARTLY_LOST] = N_("One of the inputs is lost. Check the electrodes."),
	[HEALTH_TIRED_FALLBACK] = N_("The muscle seems tired. The second input takes over."),
	[HEALTH_FALLBACK] = N_("The first input is lost. The second input takes over."),
	[HEALTH_LOST] = N_("The input is lost. Check the electrodes."),
};

int bindings_find(const struct control_settings *settings, const struct controls *controls,
		  struct bindings *bindings, struct error *error)
{
	const struct {
		const char *key, *name;
		struct binding *binding;
	} others[] = {
		{ "Control.Fallback", settings->use.fallback, &bindings->fallback },
		{ "Pointer.Level", settings->pointer.level, &bindings->level },
		{ "Gamepad.X", settings->gamepad.x, &bindings->axes[0] },
		{ "Gamepad.Y", settings->gamepad.y, &bindings->axes[1] },
	};
	int r;

	for (size_t i = 0; i < MAX_SWITCHES; i++) {
		const char *name = settings->switches[i].control;

		r = binding_find(controls, i == MAIN_SWITCH && !*name ? DEFAULT_MAIN_CONTROL : name,
				 &bindings->switches[i], error);
		if (r < 0)
			return fail_at(error, r, "Switch%.0zu.Control", i ? i + 1 : 0);
	}
	for (size_t i = 0; i < DIRECTION_COUNT; i++) {
		r = binding_find(controls, settings->joystick.directions[i],
				 &bindings->directions[i], error);
		if (r < 0)
			return fail_at(error, r, "Joystick.%s", direction_keys[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		r = binding_find(controls, others[i].name, others[i].binding, error);
		if (r < 0)
			return fail_at(error, r, "%s", others[i].key);
	}
	return 0;
}

void inputs_attach(struct inputs *inputs, const struct bindings *bindings)
{
	inputs->bindings = *bindings;
	for (size_t i = 0; i < MAX_SWITCHES; i++)
		inputs->filters[i] = (struct press_filter){ .binding = bindings->switches[i] };
	inputs->fallback = (struct press_filter){ .binding = bindings->fallback };
	/* Give new detectors time to settle. If an input was lost, still announce its return. */
	if (inputs->health < HEALTH_PARTLY_LOST)
		inputs->health = HEALTH_STARTING;
	inputs->next_health = inputs->health;
}

bool inputs_on_fallback(const struct inputs *inputs)
{
	return inputs->health == HEALTH_FALLBACK || inputs->health == HEALTH_TIRED_FALLBACK;
}

const struct binding *inputs_main(const struct inputs *inputs)
{
	return inputs_on_fallback(inputs) ? &inputs->bindings.fallback :
					    &inputs->bindings.switches[MAIN_SWITCH];
}

/* A switch whose control is standing in for the main one cannot also do its own work. */
static bool is_lent(const struct inputs *inputs, size_t index)
{
	const struct binding *own = &inputs->bindings.switches[index];
	const struct binding *fallback = &inputs->bindings.fallback;

	return index != MAIN_SWITCH && inputs_on_fallback(inputs) &&
	       own->control == fallback->control && own->choice == fallback->choice &&
	       own->side == fallback->side;
}

bool inputs_has_spare(const struct inputs *inputs, size_t index)
{
	return binding_available(&inputs->bindings.switches[index]) &&
	       !inputs_on_fallback(inputs) &&
	       !switch_has_actions(&inputs->settings->switches[index]);
}

/* Lets @filter work switch @index, unless another filter's press is in progress. */
static void poll_filter(struct inputs *inputs, struct press_filter *filter, bool enabled,
			double now, struct press *press)
{
	const struct press_filter **pressed = &inputs->pressed[press->index];
	enum press_edge edge = press_filter_step(filter, &inputs->settings->use, enabled, now);

	if (*pressed == filter && !press_filter_is_down(filter)) {
		*pressed = NULL;
		press->edge = edge == PRESS_UP ? PRESS_UP : PRESS_CANCEL;
		press->seconds = now - inputs->pressed_at[press->index];
	} else if (!*pressed && !press->edge && edge == PRESS_DOWN) {
		*pressed = filter;
		press->edge = PRESS_DOWN;
		inputs->pressed_at[press->index] = now;
	}
}

struct press inputs_poll(struct inputs *inputs, size_t index, double now)
{
	struct press press = { .index = index };

	/* A tired muscle still works, in case the person cannot manage the fallback. */
	poll_filter(inputs, &inputs->filters[index], !is_lent(inputs, index), now, &press);
	if (index == MAIN_SWITCH)
		poll_filter(inputs, &inputs->fallback, inputs_on_fallback(inputs), now, &press);
	return press;
}

bool inputs_busy(const struct inputs *inputs, double now)
{
	return inputs->pressed[MAIN_SWITCH] || now < inputs->filters[MAIN_SWITCH].dead_until ||
	       now < inputs->fallback.dead_until;
}

double inputs_lag(const struct inputs *inputs)
{
	const struct press_filter *pressed = inputs->pressed[MAIN_SWITCH];
	const struct control *control =
		(pressed ? &pressed->binding : inputs_main(inputs))->control;

	return (control ? control->delay : 0) + inputs->settings->use.shortest_press;
}

static bool any_lost(const struct binding *bindings, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (bindings[i].control && !bindings[i].control->available)
			return true;
	}
	return false;
}

static enum input_health present_health(const struct bindings *bindings)
{
	const struct binding *first = &bindings->switches[MAIN_SWITCH];
	bool fallback = binding_available(&bindings->fallback);

	if (!binding_available(first))
		return fallback ? HEALTH_FALLBACK : HEALTH_LOST;
	if (first->control->tired && fallback)
		return HEALTH_TIRED_FALLBACK;
	if (any_lost(bindings->switches, MAX_SWITCHES) ||
	    any_lost(bindings->directions, DIRECTION_COUNT) ||
	    any_lost(bindings->axes, ACTION_AXES))
		return HEALTH_PARTLY_LOST;
	return first->control->tired ? HEALTH_TIRED : HEALTH_GOOD;
}

static double time_to_believe(enum input_health old, enum input_health health)
{
	if (old != HEALTH_STARTING)
		return health > old ? WORSE_SECONDS : BETTER_SECONDS;
	if (health == HEALTH_GOOD)
		return 0;
	/* Detectors settle at their own pace, so at first a missing one is no news. */
	return health == HEALTH_FALLBACK ? STARTING_SECONDS / 3 : STARTING_SECONDS;
}

const char *inputs_watch(struct inputs *inputs, const struct language *language, double now)
{
	enum input_health old = inputs->health, health = present_health(&inputs->bindings);

	/* With no controls at all, whoever took them away knows why, and says so. */
	if (!inputs->bindings.switches[MAIN_SWITCH].control)
		return NULL;
	if (health != inputs->next_health) {
		inputs->next_health = health;
		inputs->next_since = now;
	}
	if (health == old || now - inputs->next_since < time_to_believe(old, health))
		return NULL;

	inputs->health = health;
	if (health == HEALTH_GOOD && (old == HEALTH_STARTING || old == HEALTH_TIRED))
		return NULL;
	if (health == HEALTH_TIRED && old > HEALTH_TIRED && old != HEALTH_TIRED_FALLBACK)
		health = HEALTH_GOOD;
	return translate(language, announcements[health]);
}
