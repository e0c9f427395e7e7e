// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An arrow turns while the muscle rests. A contraction stops it and moves the pointer along it,
 * faster with more effort. A whole turn with no contraction opens the buttons menu, so clicking
 * needs no gesture that could move the pointer.
 */

#include <math.h>

#include "control/session.h"

/* A little more than one, so that every heading comes round in time to be chosen. */
#define TURNS_TO_MENU 1.15
/* A level under the press line still creeps, so that a weak muscle is never stuck. */
#define LEAST_EFFORT 0.1

struct steer {
	double turns; /* the heading, clockwise from up */
	double turned; /* since the last press */
	double effort;
	bool moved;
};

static double turn_seconds(const struct session *session)
{
	return session->settings.pointer.turn_time * session_pace(session);
}

static bool is_waiting(const struct steer *steer, const struct session *session)
{
	return steer->turned >= MAX(session->settings.scan.rounds, 2);
}

static void steer_press(struct session *session, void *state, const struct press *press)
{
	struct steer *steer = state;

	if (press->index != MAIN_SWITCH)
		return;
	if (press->edge != PRESS_DOWN) {
		steer->moved = steer->moved && press->edge == PRESS_UP;
		return;
	}
	/* A press that ends a wait only starts the arrow again. */
	steer->moved = !is_waiting(steer, session);
	if (steer->moved)
		steer->turns -=
			MIN(session_aim_lag(session) / turn_seconds(session), steer->turned);
	steer->turned = 0;
}

static void move(struct steer *steer, struct session *session, double elapsed)
{
	const struct binding *level = &session->inputs.bindings.level;
	double angle = 2 * M_PI * steer->turns, pixels;

	steer->effort = binding_available(level) && !inputs_on_fallback(&session->inputs) ?
				MAX(binding_value(level), LEAST_EFFORT) :
				1;
	pixels = elapsed * session_pointer_speed(session, steer->effort, session_held(session));
	cursor_move(&session->cursor, pixels * sin(angle), -pixels * cos(angle));
}

static void steer_step(struct session *session, void *state, double elapsed)
{
	struct steer *steer = state;

	/* Displays draw the arrow at the pointer, so they must know where that is. */
	if (session->settings.pointer.motion == MOTION_ABSOLUTE && !session->cursor.placed)
		cursor_point(&session->cursor, cursor_share(&session->cursor), false);
	steer->effort = 0;
	if (session_held(session) >= 0 && steer->moved)
		move(steer, session, elapsed);
	if (inputs_busy(&session->inputs, session->now) || is_waiting(steer, session))
		return;

	steer->turns += elapsed / turn_seconds(session);
	steer->turned += elapsed / turn_seconds(session);
	if (steer->moved && steer->turned >= TURNS_TO_MENU)
		session->next = &buttons_mode;
	if (is_waiting(steer, session))
		held_keys_release(&session->held_keys, false);
}

static void steer_show(const struct session *session, const void *state, struct view *view)
{
	const struct steer *steer = state;

	if (is_waiting(steer, session)) {
		view->hint = translate(session->language, "Press to steer");
		return;
	}
	view->heading.shown = true;
	view->heading.degrees = 360 * (steer->turns - floor(steer->turns));
	view->heading.speed = steer->effort;
	if (steer->moved)
		view->hint = translate(session->language, "Wait a turn to click");
}

const struct mode steer_mode = {
	.name = "steer",
	.title = N_("Steering"),
	.state_size = sizeof(struct steer),
	.points = true,
	.press = steer_press,
	.step = steer_step,
	.show = steer_show,
};
