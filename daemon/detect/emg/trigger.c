// SPDX-License-Identifier: GPL-2.0-or-later
/*
 *                 ready                  effort over the press line
 *     SETTLING ----------> RESTING ------------------------------------> PRESSED
 *        ^                    ^---------------------------------------------|
 *        |                               effort under the release line      |
 *        +------------------------------------------------------------------+
 *                                  held too long
 *
 * Three kinds of effort press:
 *
 *     clear   __|~~~~~~    far over the line: 70 ms
 *     faint   __.------    just over it: about 0.4 s
 *     sparse  __|_|_|__    the third spike of a motor unit
 *
 * and a knock, __|\___, is none of them, however large. Everything is relative to the resting
 * level, so amplitude does not matter.
 */

#include "detect/emg/trigger.h"

#include "signal/envelope.h"
#include "signal/running.h"

#define BLOCKS(seconds) ((seconds) / ENVELOPE_SECONDS)
#define GAIN(seconds) (ENVELOPE_SECONDS / (seconds))

#define QUICK_BLOCKS 3
#define SMOOTH_BLOCKS 10

#define FIRST_SETTLE_SECONDS 0.9
#define SETTLE_SECONDS 0.4
#define CHANGED_REST_DB 4

/* The resting level, and its restlessness. */
#define REST_SECONDS 2.7
#define REST_RISE_DB 5
#define REST_SLACK_DB 0.9
#define FIRST_UNREST_DB 2.5
#define UNREST_SECONDS 2.5
#define UNREST_RISE_DB 1.1
#define UNREST_PAUSE_SECONDS 0.45
#define JITTER_MOST_DB 6

/* The usual press. */
#define FIRST_USUAL_DB 6
#define FIRST_STRENGTH_DB 25
#define STRENGTH_SECONDS 2
#define LESSON_SECONDS 1
#define USUAL_RISE 0.9
#define EARLY_PRESSES 5
#define LATE_RISE_DB 1.6
#define FORGET_SECONDS 600

/* The press line. */
#define LINE_UNREST 2.5
#define LINE_JITTER 0.8
#define LINE_SHARE 0.415
#define LINE_FREE_DB 4.3
#define LINE_LEAST_DB 1.4
#define LINE_MOST_DB 20
#define IDLE_FROM_SECONDS 4.5
#define IDLE_RAMP_SECONDS 5.5
#define IDLE_SHARE 0.36
#define IDLE_DB 1
#define GUARD_SHARE 0.53
#define LONG_GUARD_SHARE 0.9
#define GUARD_SECONDS 2.0
#define SENSITIVITY_PER_HALVING 7

/* Pressing. Evidence counts in full from CLEAR_DB beyond its line. */
#define PRESS_MARGIN_DB 2
#define PRESS_CLEAR_DB 5.5
#define PRESS_SECONDS 0.065
#define KNOCK_FALL_DB 6
#define SLOW_CLEAR_DB 0.6
#define SLOW_SECONDS 0.18
#define SLOW_KNOCK_FALL_DB 15
#define SPIKES 3
#define SPIKE_MARGIN_DB 5
#define SPIKE_LEAST_DB 8
#define SPIKE_TROUGH_DB 7
#define SPIKE_MOST_GAP_SECONDS 0.18

/* Releasing. A long hold rides out longer dips, but ends on a smaller fall. */
#define RELEASE_SHARE 0.3
#define RELEASE_STRENGTH_SHARE 0.335
#define RELEASE_CLEAR_DB 1.7
#define RELEASE_SECONDS 0.155
#define RELEASE_FALL_DB 18
#define LONG_FROM_SECONDS 1.4
#define LONG_RAMP_SECONDS 0.5
#define LONG_RELEASE_SECONDS 0.4
#define LONG_RELEASE_FALL_DB 8
#define PLATEAU_SECONDS 1
#define RESIDUE_DB 2
#define FAINT_DB 14
#define FAINT_RAMP_DB 3
#define FAINT_CREEP_DB 1.2 /* a second */

static double decibels(double power)
{
	return 10 / M_LN10 * logf(power);
}

/* From 0 at @from to 1 at @from + @length. */
static double ramp(double value, double from, double length)
{
	return clamp((value - from) / length, 0, 1);
}

static double between(double from, double to, double share)
{
	return from + (to - from) * share;
}

static double ago(const struct trigger *trigger, const float *history, unsigned int blocks)
{
	return history[(trigger->now - blocks) % TRIGGER_HISTORY];
}

static double quick_level(const struct trigger *trigger)
{
	return ago(trigger, trigger->quick, 0);
}

static double smooth_level(const struct trigger *trigger)
{
	return ago(trigger, trigger->smooth, 0);
}

/* The median of three smooth levels in a row, ending @back of them ago: no knock moves it. */
static double steady_level(const struct trigger *trigger, unsigned int back)
{
	double a = ago(trigger, trigger->smooth, back * SMOOTH_BLOCKS);
	double b = ago(trigger, trigger->smooth, (back + 1) * SMOOTH_BLOCKS);
	double c = ago(trigger, trigger->smooth, (back + 2) * SMOOTH_BLOCKS);

	return clamp(c, MIN(a, b), MAX(a, b));
}

static void remember(struct trigger *trigger, double power)
{
	unsigned int at = ++trigger->now % TRIGGER_HISTORY;
	double sum = 0;

	trigger->powers[at] = power;
	for (unsigned int i = 0; i < QUICK_BLOCKS; i++)
		sum += ago(trigger, trigger->powers, i);
	trigger->quick[at] = decibels(sum / QUICK_BLOCKS);
	for (unsigned int i = QUICK_BLOCKS; i < SMOOTH_BLOCKS; i++)
		sum += ago(trigger, trigger->powers, i);
	trigger->smooth[at] = decibels(sum / SMOOTH_BLOCKS);
}

static void drop_evidence(struct trigger *trigger)
{
	trigger->evidence = trigger->slow_evidence = 0;
	trigger->spikes = 0;
}

static void enter(struct trigger *trigger, enum trigger_state state)
{
	trigger->state = state;
	trigger->age = 0;
	drop_evidence(trigger);
}

void trigger_restart(struct trigger *trigger)
{
	enter(trigger, TRIGGER_SETTLING);
}

/* Evidence decays, as the gap may hide the end of a knock or a spike of a sparse train. */
void trigger_skip(struct trigger *trigger)
{
	trigger->evidence = MAX(trigger->evidence - 1, 0);
	trigger->slow_evidence = MAX(trigger->slow_evidence - 1, 0);
	trigger->since_spike++;
}

void trigger_dismiss(struct trigger *trigger)
{
	if (trigger->state == TRIGGER_RESTING)
		drop_evidence(trigger);
}

void trigger_defer(struct trigger *trigger)
{
	if (trigger->state != TRIGGER_RESTING)
		return;
	trigger->evidence = MIN(trigger->evidence, BLOCKS(PRESS_SECONDS) - 2);
	trigger->slow_evidence = MIN(trigger->slow_evidence, BLOCKS(SLOW_SECONDS) / 2);
}

/* Clear of what the resting muscle does by itself, and part of the way to the usual press. */
static double automatic_press_line(const struct trigger *trigger, double sensitivity)
{
	/* After a long pause, a small effort is less likely to be deliberate. */
	double idle = ramp(trigger->idle, BLOCKS(IDLE_FROM_SECONDS), BLOCKS(IDLE_RAMP_SECONDS));
	double noise = LINE_UNREST * trigger->unrest + LINE_JITTER * trigger->jitter;
	double habit = (LINE_SHARE + IDLE_SHARE * idle) *
		       MAX(trigger->usual - trigger->rest - LINE_FREE_DB, 0);
	double line = MAX(sqrt(noise * noise + habit * habit), LINE_LEAST_DB) + IDLE_DB * idle;
	/* A relaxing muscle often flares up again. */
	double guard = trigger->guard * (1 - pow(ramp(trigger->idle, 0, BLOCKS(GUARD_SECONDS)), 2));

	line *= exp2((NORMAL_SENSITIVITY - sensitivity) / SENSITIVITY_PER_HALVING);
	return MIN(MAX(line, guard), LINE_MOST_DB + MAX(NORMAL_SENSITIVITY - sensitivity, 0));
}

static void place_lines(struct trigger *trigger, const struct input_settings *settings)
{
	trigger->press_line = settings->press ?
				      2 * decibels(settings->press) :
				      automatic_press_line(trigger, settings->sensitivity);
	trigger->release_line = settings->release ? 2 * decibels(settings->release) :
						    RELEASE_SHARE * trigger->press_line;
	trigger->press_line = MAX(trigger->press_line, trigger->release_line);
}

static void step_settling(struct trigger *trigger, const struct input_settings *settings)
{
	double level = steady_level(trigger, 0);

	if (trigger->age < BLOCKS(trigger->started ? SETTLE_SECONDS : FIRST_SETTLE_SECONDS))
		return;
	if (!trigger->started) {
		level = (level + steady_level(trigger, 3)) / 2;
		trigger->usual = level + FIRST_USUAL_DB;
		trigger->last_strength = level + FIRST_STRENGTH_DB;
	}
	/* The level may be that of a contraction, so expect it to vary. */
	if (!trigger->started || level > trigger->rest + CHANGED_REST_DB)
		trigger->unrest = trigger->jitter = MAX(trigger->unrest, FIRST_UNREST_DB);
	trigger->rest = level;
	trigger->started = true;
	enter(trigger, TRIGGER_RESTING);
	place_lines(trigger, settings);
}

static void follow_rest(struct trigger *trigger)
{
	double level = steady_level(trigger, 0), before = steady_level(trigger, 1);

	trigger->rest += MIN(level - trigger->rest, REST_RISE_DB) * GAIN(REST_SECONDS);
	trigger->rest = MIN(trigger->rest, MAX(level, before) + REST_SLACK_DB);

	/* These look back, and pause after a release, so that no press counts as unrest. */
	if (trigger->age > BLOCKS(UNREST_PAUSE_SECONDS)) {
		double stray = fabs(steady_level(trigger, 2) - trigger->rest);
		double change = fabs(before - steady_level(trigger, 3));

		follow(&trigger->unrest, MIN(stray, 2 * trigger->unrest + UNREST_RISE_DB),
		       GAIN(UNREST_SECONDS));
		follow(&trigger->jitter, MIN(change, JITTER_MOST_DB), GAIN(UNREST_SECONDS));
	}
	/* A muscle that can no longer reach the line must not be shut out. */
	if (trigger->usual > trigger->rest + FIRST_USUAL_DB)
		follow(&trigger->usual, trigger->rest + FIRST_USUAL_DB, GAIN(FORGET_SECONDS));
}

/* Page's cumulative sum. No one block can add more than 1. */
static double gather(double evidence, double clearness)
{
	return MAX(evidence + MIN(clearness, 1), 0);
}

static bool sees_effort(struct trigger *trigger)
{
	double line = trigger->rest + trigger->press_line;
	double fall = smooth_level(trigger) - quick_level(trigger);

	trigger->evidence =
		gather(trigger->evidence,
		       (quick_level(trigger) - line - PRESS_MARGIN_DB) / PRESS_CLEAR_DB);
	trigger->slow_evidence =
		gather(trigger->slow_evidence, (steady_level(trigger, 0) - line) / SLOW_CLEAR_DB);
	/* A knock dies away at once, and a contraction goes on. */
	if (fall > KNOCK_FALL_DB)
		trigger->evidence = 0;
	if (fall > SLOW_KNOCK_FALL_DB)
		trigger->slow_evidence = 0;
	return trigger->evidence >= BLOCKS(PRESS_SECONDS) ||
	       trigger->slow_evidence >= BLOCKS(SLOW_SECONDS);
}

static bool sees_spike_train(struct trigger *trigger)
{
	double line = trigger->rest + MAX(trigger->press_line + SPIKE_MARGIN_DB, SPIKE_LEAST_DB);

	if (++trigger->since_spike > BLOCKS(SPIKE_MOST_GAP_SECONDS))
		trigger->spikes = 0;
	if (quick_level(trigger) < line - SPIKE_TROUGH_DB) {
		trigger->in_spike = false;
	} else if (quick_level(trigger) > line && !trigger->in_spike) {
		trigger->in_spike = true;
		trigger->spikes++;
		trigger->since_spike = 0;
	}
	return trigger->spikes >= SPIKES;
}

static void step_resting(struct trigger *trigger, const struct input_settings *settings)
{
	follow_rest(trigger);
	place_lines(trigger, settings);
	if (sees_effort(trigger) || sees_spike_train(trigger)) {
		trigger->strength = trigger->plateau = smooth_level(trigger);
		enter(trigger, TRIGGER_PRESSED);
	}
}

/* One weak press lowers the usual level. It takes two to raise it, as one may be a spasm. */
static void learn_from_press(struct trigger *trigger)
{
	double lesson = ramp(trigger->age, 0, BLOCKS(LESSON_SECONDS));
	double rise = MIN(trigger->strength, trigger->last_strength) - trigger->usual;

	if (trigger->presses < EARLY_PRESSES)
		trigger->presses++;
	else
		rise = MIN(rise, LATE_RISE_DB);

	if (trigger->strength < trigger->usual)
		follow(&trigger->usual, trigger->strength, lesson);
	else if (rise > 0)
		trigger->usual += rise * USUAL_RISE * lesson;
	trigger->last_strength = trigger->strength;
}

static void follow_press(struct trigger *trigger)
{
	double mean_gain = 1.0 / trigger->age;

	if (trigger->evidence == 0) {
		if (trigger->age < BLOCKS(STRENGTH_SECONDS))
			follow(&trigger->strength, smooth_level(trigger), mean_gain);
		follow(&trigger->plateau, smooth_level(trigger),
		       MAX(mean_gain, GAIN(PLATEAU_SECONDS)));
	}
	/* A hold far fainter than usual may be new noise: raise the resting level towards it. */
	if (!trigger->graded)
		trigger->rest += FAINT_CREEP_DB * ENVELOPE_SECONDS *
				 ramp(trigger->usual - trigger->plateau, FAINT_DB, FAINT_RAMP_DB);
}

/* Near rest, or well down from the press: a muscle does not always relax all the way. */
static double automatic_release_line(const struct trigger *trigger, double length)
{
	double fall = between(RELEASE_FALL_DB, LONG_RELEASE_FALL_DB, trigger->graded ? 0 : length);
	double near_rest = MAX(RELEASE_SHARE * trigger->press_line,
			       RELEASE_STRENGTH_SHARE * (trigger->strength - trigger->rest));

	return MAX(near_rest, trigger->plateau - fall - trigger->rest);
}

static void release(struct trigger *trigger, double length)
{
	learn_from_press(trigger);
	trigger->rest = MAX(trigger->rest, smooth_level(trigger) - RESIDUE_DB);
	trigger->guard = between(GUARD_SHARE, LONG_GUARD_SHARE, length) *
			 (trigger->strength - trigger->rest);
	enter(trigger, TRIGGER_RESTING);
}

static void step_pressed(struct trigger *trigger, const struct input_settings *settings)
{
	double length = ramp(trigger->age, BLOCKS(LONG_FROM_SECONDS), BLOCKS(LONG_RAMP_SECONDS));
	double under;

	follow_press(trigger);
	trigger->release_line = settings->release ? 2 * decibels(settings->release) :
						    automatic_release_line(trigger, length);
	under = trigger->rest + trigger->release_line - quick_level(trigger);
	trigger->evidence = gather(trigger->evidence, MAX(under / RELEASE_CLEAR_DB, -1));
	/* A spike cancels the evidence for release, so that a sparse train holds the press. */
	if (quick_level(trigger) > trigger->plateau && under < -RELEASE_CLEAR_DB)
		trigger->evidence = 0;

	if (trigger->evidence >= BLOCKS(between(RELEASE_SECONDS, LONG_RELEASE_SECONDS, length)))
		release(trigger, length);
	else if (trigger->age >= BLOCKS(MAX_HOLD_SECONDS))
		enter(trigger, TRIGGER_SETTLING);
}

void trigger_step(struct trigger *trigger, const struct input_settings *settings, double power)
{
	remember(trigger, power);
	trigger->age++;
	trigger->idle = trigger->state == TRIGGER_PRESSED ? 0 : trigger->idle + 1;
	switch (trigger->state) {
	case TRIGGER_SETTLING:
		step_settling(trigger, settings);
		break;
	case TRIGGER_RESTING:
		step_resting(trigger, settings);
		break;
	case TRIGGER_PRESSED:
		step_pressed(trigger, settings);
		break;
	}
	trigger->effort = smooth_level(trigger) - trigger->rest;
}
