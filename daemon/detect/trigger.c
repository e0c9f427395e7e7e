// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/trigger.h"

#include "signal/envelope.h"
#include "signal/running.h"

#define BLOCKS(seconds) ((seconds) / ENVELOPE_SECONDS)
#define GAIN(seconds) (ENVELOPE_SECONDS / (seconds))

#define FIRST_SETTLE_SECONDS 0.9
#define SETTLE_SECONDS 0.4
#define LONGEST_HOLD_SECONDS 30

#define REST_SECONDS 1.5
#define REST_RISE_DB 3.0
#define REST_DROP_DB 0.6
#define UNREST_SECONDS 5
#define UNREST_MOST_DB 8.0
#define FIRST_UNREST_DB 0.7
#define UNREST_PAUSE_SECONDS 0.8

#define FIRST_USUAL_DB 8.0
#define FIRST_STRENGTH_DB 20.0
#define USUAL_RISE 0.5
#define USUAL_FALL 0.8
#define FULL_LESSON_SECONDS 1.0
#define FORGET_SECONDS 600

#define LINE_DB 0.5
#define LINE_UNREST 2.6
#define LINE_SHARE 0.22
#define IDLE_SHARE 0.2
#define IDLE_FROM_SECONDS 3.0
#define IDLE_RAMP_SECONDS 5.0
#define LINE_MOST_DB 18.0
#define GUARD_SHARE 0.4
#define GUARD_SECONDS 0.7

#define PRESS_SECONDS 0.075
#define PRESS_CLEAR_DB 4.0
#define KNOCK_FALL_DB 15.0

#define RELEASE_SHARE 0.45
#define RELEASE_STRENGTH_SHARE 0.3
#define RELEASE_SECONDS 0.12
#define RELEASE_CLEAR_DB 2.0
#define RELEASE_UNDO 2.0
#define LONG_RELEASE_SECONDS 0.35
#define LONG_FROM_SECONDS 1.2
#define CREEP_DB 0.1

#define SPIKE_DB 4.0
#define SPIKE_LEAST_DB 7.0
#define SPIKE_GAP_SECONDS 0.2
#define SPIKES 4

static double decibels(double power)
{
	return 10 / M_LN10 * logf(power);
}

static double ago(const struct trigger *trigger, const float *history, unsigned int blocks)
{
	return history[(trigger->now - blocks) % TRIGGER_HISTORY];
}

static double ramp(double value, double from, double length)
{
	return clamp((value - from) / length, 0, 1);
}

static void remember(struct trigger *trigger, double power)
{
	unsigned int at = ++trigger->now % TRIGGER_HISTORY;
	double sum = 0;

	trigger->powers[at] = power;
	for (unsigned int i = 0; i < 3; i++)
		sum += ago(trigger, trigger->powers, i);
	trigger->levels[at] = decibels(sum / 3);
	for (unsigned int i = 3; i < 10; i++)
		sum += ago(trigger, trigger->powers, i);
	trigger->means[at] = decibels(sum / 10);
}

static double steady(const struct trigger *trigger, unsigned int blocks)
{
	double a = ago(trigger, trigger->means, blocks),
	       b = ago(trigger, trigger->means, blocks + 10);

	return clamp(ago(trigger, trigger->means, blocks + 20), MIN(a, b), MAX(a, b));
}

static void enter(struct trigger *trigger, enum trigger_state state)
{
	trigger->state = state;
	trigger->age = trigger->spikes = 0;
	trigger->evidence = 0;
}

void trigger_restart(struct trigger *trigger)
{
	enter(trigger, TRIGGER_SETTLING);
}

void trigger_dismiss(struct trigger *trigger)
{
	if (trigger->state == TRIGGER_RESTING)
		trigger->evidence = trigger->spikes = 0;
}

static void settle(struct trigger *trigger)
{
	if (trigger->age < BLOCKS(trigger->started ? SETTLE_SECONDS : FIRST_SETTLE_SECONDS))
		return;
	trigger->rest = steady(trigger, 0);
	if (!trigger->started) {
		trigger->rest = (trigger->rest + steady(trigger, 30)) / 2;
		trigger->unrest = FIRST_UNREST_DB;
		trigger->usual = trigger->rest + FIRST_USUAL_DB;
		trigger->last_strength = trigger->rest + FIRST_STRENGTH_DB;
	}
	trigger->started = true;
	enter(trigger, TRIGGER_RESTING);
}

static void follow_rest(struct trigger *trigger)
{
	double level = steady(trigger, 0);

	trigger->rest += MIN(level - trigger->rest, REST_RISE_DB) * GAIN(REST_SECONDS);
	trigger->rest = MIN(trigger->rest, MAX(level, steady(trigger, 10)) + REST_DROP_DB);
	if (trigger->age > BLOCKS(UNREST_PAUSE_SECONDS))
		follow(&trigger->unrest,
		       MIN(fabs(steady(trigger, 20) - trigger->rest), UNREST_MOST_DB),
		       GAIN(UNREST_SECONDS));
	if (trigger->usual > trigger->rest + FIRST_USUAL_DB)
		follow(&trigger->usual, trigger->rest + FIRST_USUAL_DB, GAIN(FORGET_SECONDS));
	follow(&trigger->guard, 0, GAIN(GUARD_SECONDS));
}

static void place_press_line(struct trigger *trigger, const struct input_settings *settings)
{
	double idle = ramp(trigger->idle, BLOCKS(IDLE_FROM_SECONDS), BLOCKS(IDLE_RAMP_SECONDS));
	double usual = MAX(trigger->usual - trigger->rest, 0);
	double line =
		LINE_DB + LINE_UNREST * trigger->unrest + (LINE_SHARE + IDLE_SHARE * idle) * usual;

	trigger->press_line = MIN(line + trigger->guard, LINE_MOST_DB) *
			      (1 + (NORMAL_SENSITIVITY - settings->sensitivity) * 0.1);
	if (settings->press)
		trigger->press_line = 2 * decibels(settings->press);
	trigger->release_line = RELEASE_SHARE * trigger->press_line;
}

static bool is_dying_away(const struct trigger *trigger)
{
	return ago(trigger, trigger->levels, 0) < ago(trigger, trigger->means, 0) - KNOCK_FALL_DB;
}

static void count_spikes(struct trigger *trigger)
{
	double line = trigger->rest + MAX(trigger->press_line + SPIKE_DB, SPIKE_LEAST_DB);

	if (++trigger->since_spike > BLOCKS(SPIKE_GAP_SECONDS))
		trigger->spikes = 0;
	if (ago(trigger, trigger->levels, 0) > line && ago(trigger, trigger->levels, 1) <= line &&
	    trigger->since_spike > 3) {
		trigger->spikes++;
		trigger->since_spike = 0;
	}
}

static void rest(struct trigger *trigger, const struct input_settings *settings)
{
	double over;

	follow_rest(trigger);
	place_press_line(trigger, settings);
	count_spikes(trigger);
	over = ago(trigger, trigger->levels, 0) - trigger->rest - trigger->press_line;
	trigger->evidence = MAX(trigger->evidence + MIN(over / PRESS_CLEAR_DB, 1), 0);
	if (is_dying_away(trigger))
		trigger->evidence = 0;

	trigger->sparse = trigger->spikes >= SPIKES;
	if (trigger->evidence >= BLOCKS(PRESS_SECONDS) || trigger->sparse) {
		trigger->strength = ago(trigger, trigger->means, 0);
		enter(trigger, TRIGGER_PRESSED);
	}
}

static void learn_from_press(struct trigger *trigger)
{
	double lesson = ramp(trigger->age, 0, BLOCKS(FULL_LESSON_SECONDS));
	double twice = MIN(trigger->strength, trigger->last_strength);

	if (trigger->strength < trigger->usual)
		follow(&trigger->usual, trigger->strength, USUAL_FALL * lesson);
	else if (twice > trigger->usual)
		follow(&trigger->usual, twice, USUAL_RISE * lesson);
	trigger->last_strength = trigger->strength;
}

static void hold(struct trigger *trigger, const struct input_settings *settings)
{
	double length = ramp(trigger->age, BLOCKS(LONG_FROM_SECONDS), BLOCKS(0.5));
	double wait = RELEASE_SECONDS +
		      (LONG_RELEASE_SECONDS - RELEASE_SECONDS) * (trigger->sparse ? 1 : length);
	double under;

	if (trigger->evidence == 0 && trigger->age < BLOCKS(2))
		follow(&trigger->strength, ago(trigger, trigger->means, 0), 1.0 / trigger->age);
	trigger->rest += CREEP_DB * ENVELOPE_SECONDS;
	trigger->release_line = MAX(RELEASE_SHARE * trigger->press_line,
				    RELEASE_STRENGTH_SHARE * (trigger->strength - trigger->rest));
	under = trigger->rest + trigger->release_line - ago(trigger, trigger->levels, 0);
	trigger->evidence = MAX(trigger->evidence + clamp(under / RELEASE_CLEAR_DB,
							  trigger->sparse ? -30 : -RELEASE_UNDO, 1),
				0);

	if (trigger->evidence >= BLOCKS(wait)) {
		learn_from_press(trigger);
		trigger->guard = GUARD_SHARE * length * (trigger->strength - trigger->rest);
		enter(trigger, TRIGGER_RESTING);
	} else if (trigger->age >= BLOCKS(LONGEST_HOLD_SECONDS)) {
		enter(trigger, TRIGGER_SETTLING);
	}
}

void trigger_step(struct trigger *trigger, const struct input_settings *settings, double power)
{
	remember(trigger, power);
	trigger->age++;
	trigger->idle = trigger->state == TRIGGER_PRESSED ? 0 : trigger->idle + 1;
	switch (trigger->state) {
	case TRIGGER_SETTLING:
		settle(trigger);
		break;
	case TRIGGER_RESTING:
		rest(trigger, settings);
		break;
	case TRIGGER_PRESSED:
		hold(trigger, settings);
		break;
	}
	trigger->effort = ago(trigger, trigger->means, 0) - trigger->rest;
}
