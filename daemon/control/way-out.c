// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/way-out.h"

#define LET_GO_SECONDS 2.5
/* Detectors break a press off after 30 s, and there must be time to let go before that. */
#define LONGEST_HOLD_SECONDS 25
#define SHOWN_FROM_SHARE 0.5

static double hold_seconds(const struct session *session)
{
	double longest_press = session->settings.use.long_press;

	if (session->chosen == &morse_mode)
		longest_press = session->settings.morse.dash;
	longest_press *= session_slowdown(session);
	return MIN(MAX(session->settings.use.menu_hold, 2 * longest_press), LONGEST_HOLD_SECONDS);
}

/* Seconds past the tone; negative before it. */
static double overtime(const struct session *session)
{
	const struct inputs *inputs = &session->inputs;
	double held =
		inputs->pressed[MAIN_SWITCH] ? session->now - inputs->pressed_at[MAIN_SWITCH] : 0;

	return held - hold_seconds(session);
}

static double let_go_seconds(const struct session *session)
{
	/* A slow detector is as slow to see the end. */
	return MAX(LET_GO_SECONDS, 3 * inputs_lag(&session->inputs));
}

bool way_out_claims(const struct session *session, double seconds)
{
	return seconds >= hold_seconds(session);
}

bool way_out_press(struct way_out *way, const struct session *session, const struct press *press)
{
	const struct use_settings *settings = &session->settings.use;

	way->prompted = false;
	if (press->edge == PRESS_DOWN) {
		if (session->now - way->released_at >
		    settings->double_press * session_slowdown(session))
			way->quick_presses = 0;
		return false;
	}

	way->released_at = session->now;
	if (press->edge == PRESS_UP && press->seconds < session_long_press(session)) {
		way->quick_presses = (way->quick_presses + 1) % MAX(settings->menu_presses, 1);
		return settings->menu_presses >= 2 && way->quick_presses == 0;
	}
	way->quick_presses = 0;
	return press->edge == PRESS_UP && way_out_claims(session, press->seconds) &&
	       press->seconds <= hold_seconds(session) + let_go_seconds(session);
}

void way_out_step(struct way_out *way, struct session *session)
{
	if (!way->prompted && overtime(session) >= 0) {
		way->prompted = true;
		emit_tone(session->sink, TONE_PROMPT);
	}
}

void way_out_show(const struct session *session, struct view *view)
{
	double over = overtime(session), share = 1 + over / hold_seconds(session);

	if (share < SHOWN_FROM_SHARE || over > let_go_seconds(session))
		return;
	view->progress.share = MIN(share, 1);
	view->progress.label = over < 0 ?
				       SAY(session, "Hold for the menu", "Mantenga para el menú") :
				       SAY(session, "Let go now", "Suelte ahora");
}
