// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/menu-gesture.h"

#define LET_GO_SECONDS 2.5
/* There must be time to let go before the detector breaks the press off. */
#define LONGEST_MENU_HOLD (MAX_HOLD_SECONDS - 2 * LET_GO_SECONDS)
#define SHOWN_FROM_SHARE 0.5

static double hold_seconds(const struct session *session)
{
	double longest_press = session->settings.use.long_press;

	if (session->chosen == &morse_mode)
		longest_press = session->settings.morse.dash;
	longest_press *= session_slowdown(session);
	return MIN(MAX(session->settings.use.menu_hold, 2 * longest_press), LONGEST_MENU_HOLD);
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

bool menu_gesture_claims(const struct session *session, double seconds)
{
	return seconds >= hold_seconds(session);
}

bool menu_gesture_press(struct menu_gesture *gesture, const struct session *session,
			const struct press *press)
{
	const struct use_settings *settings = &session->settings.use;

	gesture->prompted = false;
	if (press->edge == PRESS_DOWN) {
		if (session->now - gesture->released_at >
		    settings->double_press * session_slowdown(session))
			gesture->quick_presses = 0;
		return false;
	}

	gesture->released_at = session->now;
	if (press->edge == PRESS_UP && press->seconds < session_long_press(session)) {
		gesture->quick_presses =
			(gesture->quick_presses + 1) % MAX(settings->menu_presses, 1);
		return settings->menu_presses >= 2 && gesture->quick_presses == 0;
	}
	gesture->quick_presses = 0;
	return press->edge == PRESS_UP && menu_gesture_claims(session, press->seconds) &&
	       press->seconds <= hold_seconds(session) + let_go_seconds(session);
}

void menu_gesture_step(struct menu_gesture *gesture, struct session *session)
{
	if (!gesture->prompted && overtime(session) >= 0) {
		gesture->prompted = true;
		emit_tone(session->sink, TONE_PROMPT);
	}
}

void menu_gesture_show(const struct session *session, struct view *view)
{
	double over = overtime(session), share = 1 + over / hold_seconds(session);

	if (share < SHOWN_FROM_SHARE || over > let_go_seconds(session))
		return;
	view->progress.share = MIN(share, 1);
	view->progress.label = over < 0 ? translate(session->language, "Hold for the menu") :
					  translate(session->language, "Let go now");
}
