// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Controls push the pointer, and the main switch clicks.
 *
 *              short press    long press
 *   joystick   click          the buttons menu
 *   axis       other axis     click              (Spinelli's brain mouse: dot and dash)
 *
 * The effort that makes a press also pushes, and is detected late. So pushes wait a moment before
 * they count, a press takes back what slipped through, and after it they must come to rest.
 */

#include <linux/input-event-codes.h>
#include <math.h>

#include "control/session.h"

/* Signals that never quite rest, as in EEG, are let through after this. */
#define LONGEST_FREEZE 1.0

static const struct command click = { COMMAND_CLICK, .chord = { true, BTN_LEFT } };

struct joystick {
	struct place push;
	double pushed; /* seconds */
	double still; /* seconds since the pointer moved */
	double frozen_until;
	bool dwelling;
	bool vertical; /* the axis mode's axis */
};

static bool has_one_axis(const struct session *session)
{
	const struct binding *directions = session->inputs.bindings.directions;

	return session->chosen == &axis_mode ||
	       (!directions[DIRECTION_UP].control && !directions[DIRECTION_DOWN].control);
}

static double pull(const struct session *session, enum direction plus, enum direction minus)
{
	const struct binding *directions = session->inputs.bindings.directions;

	return MAX(binding_value(&directions[plus]), 0) - MAX(binding_value(&directions[minus]), 0);
}

static struct place read_push(const struct joystick *joystick, const struct session *session)
{
	double x = pull(session, DIRECTION_RIGHT, DIRECTION_LEFT);

	if (!has_one_axis(session))
		return (struct place){ x, pull(session, DIRECTION_DOWN, DIRECTION_UP) };
	return joystick->vertical ? (struct place){ 0, -x } : (struct place){ x, 0 };
}

static void joystick_press(struct session *session, void *state, const struct press *press)
{
	struct joystick *joystick = state;
	bool is_long = press->seconds >= session_long_press(session);

	if (press->index != MAIN_SWITCH)
		return;
	joystick->dwelling = false;
	if (press->edge == PRESS_DOWN)
		cursor_rewind(&session->cursor, session_aim_lag(session));
	if (press->edge != PRESS_UP)
		return;

	if (has_one_axis(session) && !is_long)
		joystick->vertical = !joystick->vertical;
	else if (!has_one_axis(session) && is_long)
		session->next = &buttons_mode;
	else
		session_run(session, &click);
}

static double dwell_seconds(const struct session *session)
{
	return session->settings.joystick.dwell * session_pace(session);
}

static void rest(struct joystick *joystick, struct session *session, double elapsed)
{
	joystick->push = (struct place){};
	joystick->pushed = 0;
	joystick->still += elapsed;
	/* A lost lead is not the person keeping still. */
	if (session->inputs.next_health >= HEALTH_PARTLY_LOST &&
	    session->inputs.next_health != HEALTH_TIRED_FALLBACK)
		joystick->dwelling = false;
	if (joystick->dwelling && joystick->still >= dwell_seconds(session)) {
		joystick->dwelling = false;
		session_run(session, &click);
		emit_tone(session->sink, TONE_PRESS);
	}
}

static void joystick_step(struct session *session, void *state, double elapsed)
{
	struct joystick *joystick = state;
	struct place push = read_push(joystick, session);
	double effort = hypot(push.x, push.y), moving, pixels;

	session_mark_long_press(session, session_long_press(session), elapsed);
	if (inputs_busy(&session->inputs, session->now))
		joystick->frozen_until = session->now + LONGEST_FREEZE;
	else if (effort == 0)
		joystick->frozen_until = 0;
	if (effort == 0 || session->now < joystick->frozen_until) {
		rest(joystick, session, elapsed);
		return;
	}

	/* Turning back is a correction, so it starts slowly again. */
	if (push.x * joystick->push.x + push.y * joystick->push.y < 0)
		joystick->pushed = MIN(joystick->pushed, session->settings.joystick.settle);
	joystick->push = push;
	joystick->pushed += elapsed;
	moving = joystick->pushed - session->settings.joystick.settle;
	if (moving <= 0)
		return;
	pixels = elapsed * session_pointer_speed(session, MIN(effort, 1), moving);
	cursor_move(&session->cursor, pixels * push.x / effort, pixels * push.y / effort);
	joystick->still = 0;
	joystick->dwelling = session->settings.joystick.dwell > 0;
}

static void joystick_show(const struct session *session, const void *state, struct view *view)
{
	const struct joystick *joystick = state;

	view->heading.speed = MIN(hypot(joystick->push.x, joystick->push.y), 1);
	view->heading.both_ways = has_one_axis(session);
	view->heading.shown = view->heading.both_ways || view->heading.speed > 0;
	if (view->heading.both_ways)
		view->heading.degrees = joystick->vertical ? 0 : 90;
	else
		view->heading.degrees =
			fmod(360 + atan2(joystick->push.x, -joystick->push.y) * 180 / M_PI, 360);

	if (joystick->dwelling && joystick->still > 0 && dwell_seconds(session) > 0) {
		view->progress.label = translate(session->language, "Click");
		view->progress.share = MIN(joystick->still / dwell_seconds(session), 1);
	}
}

#define JOYSTICK_MODE(name_, title_)                                                       \
	{                                                                                  \
		.name = (name_), .title = (title_), .state_size = sizeof(struct joystick), \
		.points = true, .needs_directions = true, .press = joystick_press,         \
		.step = joystick_step, .show = joystick_show,                              \
	}

const struct mode joystick_mode = JOYSTICK_MODE("joystick", N_("Joystick"));
const struct mode axis_mode = JOYSTICK_MODE("axis", N_("One axis at a time"));
