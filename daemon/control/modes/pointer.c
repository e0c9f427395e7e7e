// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Points with one switch, in four presses: a band crosses the screen and then a line crosses the
 * band, first sideways and then downwards. The buttons menu follows. Each sweep goes to and fro,
 * and pauses at its ends so that they can be hit.
 *
 *   to         ____        ____
 *             /    \      /    \
 *   from ____/      \____/      \  unanswered: back to the band, or wait
 */

#include <math.h>

#include "control/session.h"

enum phase {
	BAND_X,
	LINE_X,
	BAND_Y,
	LINE_Y,
	WAITING,
};

struct sweep {
	enum phase phase;
	double since, pace;
	double from, to; /* what is being crossed */
	double x;
	double followed;
};

static bool is_line(const struct sweep *sweep)
{
	return sweep->phase == LINE_X || sweep->phase == LINE_Y;
}

static void begin(struct sweep *sweep, const struct session *session, enum phase phase, double from,
		  double to)
{
	sweep->phase = phase;
	sweep->since = session->now;
	sweep->pace = session_pace(session);
	sweep->from = from;
	sweep->to = to;
}

/* A leg is a pause and then one crossing. */
static double leg_seconds(const struct sweep *sweep, const struct pointer_settings *settings)
{
	double crossing = settings->sweep_time;

	if (is_line(sweep))
		crossing = settings->fine_time * (sweep->to - sweep->from) / settings->band;
	/* The same pixels a second either way. */
	if (sweep->phase >= BAND_Y)
		crossing *= MIN((double)settings->height / settings->width, 1);
	return (settings->edge_pause + crossing) * sweep->pace;
}

static double place_at(const struct sweep *sweep, const struct pointer_settings *settings,
		       double time)
{
	double leg = leg_seconds(sweep, settings), pause = settings->edge_pause * sweep->pace;
	double elapsed = MAX(time - sweep->since, 0);
	double share = MAX(fmod(elapsed, leg) - pause, 0) / (leg - pause);

	if (fmod(elapsed, 2 * leg) >= leg)
		share = 1 - share;
	return sweep->from + share * (sweep->to - sweep->from);
}

/* The band keeps its width in pixels, and is cut off by the screen's edges. */
static void band_around(const struct sweep *sweep, const struct pointer_settings *settings,
			double middle, double *from, double *to)
{
	double half = settings->band / 2;

	if (sweep->phase >= BAND_Y)
		half *= MAX((double)settings->width / settings->height, 1);
	*from = MAX(middle - half, 0);
	*to = MIN(middle + half, 1);
}

static void pointer_enter(struct session *session, void *state)
{
	begin(state, session, BAND_X, 0, 1);
}

static void pointer_press(struct session *session, void *state, const struct press *press)
{
	const struct pointer_settings *settings = &session->settings.pointer;
	struct sweep *sweep = state;
	double place, from, to;

	if (press->index != MAIN_SWITCH || press->edge != PRESS_DOWN)
		return;
	place = place_at(sweep, settings, session->now - session_aim_lag(session));
	switch (sweep->phase) {
	case WAITING:
		begin(sweep, session, BAND_X, 0, 1);
		break;
	case BAND_X:
	case BAND_Y:
		band_around(sweep, settings, place, &from, &to);
		begin(sweep, session, sweep->phase + 1, from, to);
		break;
	case LINE_X:
		sweep->x = place;
		begin(sweep, session, BAND_Y, 0, 1);
		break;
	case LINE_Y:
		cursor_point(&session->cursor, (struct place){ sweep->x, place },
			     held_keys_dragging(&session->held_keys) && !settings->follow);
		session->next = &buttons_mode;
		break;
	}
}

static void follow(struct sweep *sweep, struct session *session)
{
	double place = place_at(sweep, &session->settings.pointer, session->now);
	struct place share = { place, cursor_share(&session->cursor).y };

	if (place == sweep->followed && session->cursor.placed && session->now > sweep->since)
		return;
	sweep->followed = place;
	if (sweep->phase >= BAND_Y)
		share = (struct place){ sweep->x, place };
	cursor_point(&session->cursor, share, false);
}

static void pointer_step(struct session *session, void *state, double elapsed)
{
	const struct pointer_settings *settings = &session->settings.pointer;
	struct sweep *sweep = state;
	/* The line goes there and back only once, so that a wrong band is soon left. */
	int legs = is_line(sweep) ? 2 : session->settings.scan.rounds;
	double limit = legs * leg_seconds(sweep, settings) + settings->edge_pause * sweep->pace;

	if (sweep->phase == WAITING)
		return;
	if (inputs_busy(&session->inputs, session->now))
		sweep->since = session->now;
	if (settings->follow)
		follow(sweep, session);
	if (session->now - session_aim_lag(session) - sweep->since < limit)
		return;
	begin(sweep, session, is_line(sweep) ? sweep->phase - 1 : WAITING, 0, 1);
	if (sweep->phase == WAITING)
		held_keys_release(&session->held_keys, false);
}

static void pointer_show(const struct session *session, const void *state, struct view *view)
{
	const struct pointer_settings *settings = &session->settings.pointer;
	const struct sweep *sweep = state;
	double place = place_at(sweep, settings, session->now);

	if (sweep->phase == WAITING) {
		view->hint = translate(session->language, "Press to point");
		return;
	}
	view->sweep.shown = true;
	view->sweep.vertical = sweep->phase >= BAND_Y;
	view->sweep.x = view->sweep.vertical ? sweep->x : NAN;
	view->sweep.line = is_line(sweep) ? place : NAN;
	view->sweep.from = sweep->from;
	view->sweep.to = sweep->to;
	if (!is_line(sweep))
		band_around(sweep, settings, place, &view->sweep.from, &view->sweep.to);
}

const struct mode pointer_mode = {
	.name = "pointer",
	.title = N_("Pointer"),
	.state_size = sizeof(struct sweep),
	.points = true,
	.enter = pointer_enter,
	.press = pointer_press,
	.step = pointer_step,
	.show = pointer_show,
};
