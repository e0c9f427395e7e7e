// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/hearing.h"

#include <math.h>

#include "base/alloc.h"
#include "help/set-up-call.h"
#include "help/several-muscles.h"

/* A detector that takes longer to decide is one for EEG. */
#define SLOW_DELAY_SECONDS 0.6
/* The power that stands for a switch that is on, where rest is 1. */
#define SWITCH_POWER 10

/* The main switch, or the fallback. */
struct heard_switch {
	struct binding binding;
	struct set_up_call set_up;
	/* Imagined movement has no activity to measure, so its detector's decision must do. */
	bool heard_as_switch;
	struct listener listener;
	bool muscle_dead;
	bool on;
	double released_at;
};

struct hearing {
	const struct settings *settings;
	struct heard_switch switches[2];
	const struct activities *activities;
	uint64_t layout; /* that @channels were made for */
	struct heard_channel *channels;
};

/* What one tick works with, and what it finds. */
struct tick {
	struct pace paces[2]; /* by enum activity_kind */
	const struct doings *doings;
	bool in_morse;
	double now;
	struct heard heard;
};

static const struct activities no_activities;

struct hearing *hearing_new(const struct settings *settings)
{
	struct hearing *hearing = new0(struct hearing, 1);

	hearing->settings = settings;
	hearing->activities = &no_activities;
	return hearing;
}

void hearing_free(struct hearing *hearing)
{
	if (hearing)
		free(hearing->channels);
	free(hearing);
}

static void attach_switch(struct heard_switch *heard, const struct binding *binding,
			  const struct activities *activities)
{
	heard->binding = heard->set_up.filter.binding = *binding;
	heard->set_up.filter.state = FILTER_BLOCKED;
	heard->muscle_dead = false;
	heard->heard_as_switch = binding->control;
	for (size_t i = 0; binding->control && i < activities->count; i++) {
		if (activities->items[i].input == binding->control->input)
			heard->heard_as_switch = false;
	}
}

void hearing_attach(struct hearing *hearing, const struct bindings *bindings,
		    const struct activities *activities)
{
	hearing->activities = activities = activities ?: &no_activities;
	attach_switch(&hearing->switches[0], &bindings->switches[MAIN_SWITCH], activities);
	attach_switch(&hearing->switches[1], &bindings->fallback, activities);
	if (!activities->count || activities->layout == hearing->layout)
		return;
	hearing->layout = activities->layout;
	free(hearing->channels);
	hearing->channels = new0(struct heard_channel, activities->count);
}

static struct pace pace_for(const struct hearing *hearing, enum activity_kind kind)
{
	const struct control_settings *settings = &hearing->settings->control;
	const struct binding *first = &hearing->switches[0].binding;
	double long_press = MAX(settings->use.long_press, settings->morse.dash);
	struct pace pace;

	if (*settings->use.fallback && (!binding_available(first) || first->control->tired))
		long_press *= settings->use.fallback_slowdown;
	pace = pace_of(kind, long_press);
	if (!hearing->settings->help.run)
		pace.run.warn_at = pace.run.call_at = INFINITY;
	return pace;
}

static unsigned int hear(struct tick *tick, struct listener *listener, enum activity_kind kind,
			 double power, bool leaking)
{
	const struct pace *pace = &tick->paces[kind];
	unsigned int news = listener_tick(listener, pace, power, leaking, tick->doings, tick->now);
	enum stage hold = listener_hold_stage(listener, pace, tick->doings, tick->now);
	enum stage run = listener_run_stage(listener);

	tick->heard.called |= (news & LISTENER_CALL) != 0;
	tick->heard.hold = MAX(tick->heard.hold, hold);
	tick->heard.run = MAX(tick->heard.run, run);
	return news;
}

static void hear_activities(struct hearing *hearing, struct tick *tick)
{
	const struct activities *activities = hearing->activities;
	struct muscles muscles = muscles_compare(activities, hearing->channels,
						 &tick->paces[ACTIVITY_MUSCLE], tick->now);

	for (size_t i = 0; i < activities->count; i++) {
		const struct activity *activity = &activities->items[i];
		unsigned int news = hear(tick, &hearing->channels[i].listener, activity->kind,
					 activity->power, muscles_leak_into(&muscles, i));

		dead_muscle_note(activities, hearing->channels, i, news);
		if (news & LISTENER_EFFORT)
			muscles_note_effort(&muscles, i);
	}
}

/* Alpha fades so slowly that two dashes look like one hold. Their detector has told them apart. */
static void part_dashes(struct hearing *hearing, const struct heard_switch *input)
{
	for (size_t i = 0; i < hearing->activities->count; i++) {
		const struct activity *activity = &hearing->activities->items[i];

		if (activity->kind == ACTIVITY_EYES &&
		    activity->input == input->binding.control->input)
			hold_break(&hearing->channels[i].listener.hold, input->released_at);
	}
}

static void hear_switch(struct hearing *hearing, struct heard_switch *input, struct tick *tick)
{
	const struct control *control = input->binding.control;
	bool was_on = input->on;

	if (!control)
		return;
	input->on = binding_is_on(&input->binding, was_on);
	if (was_on && !input->on && control->available)
		input->released_at = tick->now;
	else if (!was_on && input->on && tick->in_morse)
		part_dashes(hearing, input);

	input->muscle_dead = dead_muscle_in(hearing->activities, hearing->channels, control->input);
	tick->heard.muscle_dead |= input->muscle_dead;
	tick->heard.called |= set_up_call_step(&input->set_up, &hearing->settings->control.use,
					       tick->doings->muted, tick->now);
	if (input->heard_as_switch)
		hear(tick, &input->listener,
		     control->delay > SLOW_DELAY_SECONDS ? ACTIVITY_EYES : ACTIVITY_MUSCLE,
		     input->on ? SWITCH_POWER : control->available, false);
}

static void forget(struct hearing *hearing, bool runs_too, double now)
{
	size_t channels = hearing->activities->count;

	for (size_t i = 0; i < channels + ARRAY_SIZE(hearing->switches); i++) {
		struct listener *listener = i < channels ?
						    &hearing->channels[i].listener :
						    &hearing->switches[i - channels].listener;

		hold_forget(&listener->hold, now);
		if (runs_too)
			listener_forget_runs(listener);
	}
}

void hearing_forget_holds(struct hearing *hearing, double now)
{
	forget(hearing, false, now);
}

struct heard hearing_tick(struct hearing *hearing, const struct doings *doings, bool in_morse,
			  double now)
{
	struct tick tick = {
		.paces = { [ACTIVITY_MUSCLE] = pace_for(hearing, ACTIVITY_MUSCLE),
			   [ACTIVITY_EYES] = pace_for(hearing, ACTIVITY_EYES) },
		.doings = doings,
		.in_morse = in_morse,
		.now = now,
	};
	struct run_pace *eyes = &tick.paces[ACTIVITY_EYES].run;

	/* With the eyes, a missed closing and the end of a Morse letter are just as long. */
	if (in_morse)
		eyes->longest_stumble = eyes->longest_press;
	hear_activities(hearing, &tick);
	for (size_t i = 0; i < ARRAY_SIZE(hearing->switches); i++)
		hear_switch(hearing, &hearing->switches[i], &tick);
	/* Several channels may be hearing the same gesture. */
	if (tick.heard.called)
		forget(hearing, true, now);
	return tick.heard;
}

bool hearing_has_input(const struct hearing *hearing)
{
	for (size_t i = 0; i < ARRAY_SIZE(hearing->switches); i++) {
		if (binding_available(&hearing->switches[i].binding) &&
		    !hearing->switches[i].muscle_dead)
			return true;
	}
	return false;
}
