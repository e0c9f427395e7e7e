// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Presses do nothing. To wake, the person presses once and then answers each tone, and not
 * before it. The waits are uneven, so no steady rhythm, such as a cough or a tremor, gets through.
 *
 *   switch   _##______##______________##__________##_
 *   tones          ^               ^           ^      the menu opens
 */

#include "control/session.h"

/* In scan steps. */
static const double waits[] = { 1, 3, 2, 1, 3 };
#define ANSWER_STEPS 1.5

struct rest {
	enum {
		ASLEEP,
		WAITING,
		PROMPTING,
	} phase;
	int answered;
	double since;
};

static double step_seconds(const struct session *session)
{
	return MAX(session->settings.scan.step, 1) * session_safe_pace(session);
}

static void rest_press(struct session *session, void *state, const struct press *press)
{
	struct rest *rest = state;

	if (press->index != MAIN_SWITCH || press->edge == PRESS_UP)
		return;
	rest->answered = rest->phase == PROMPTING ? rest->answered + 1 : 0;
	rest->phase = press->edge == PRESS_DOWN ? WAITING : ASLEEP;
	rest->since = session->now;
	if (rest->answered >= session->settings.use.wake_presses) {
		session->just_woken = true;
		session->next = &menu_mode;
	}
}

static void rest_step(struct session *session, void *state, double elapsed)
{
	struct rest *rest = state;
	double waited = session->now - rest->since;

	if (inputs_busy(&session->inputs, session->now)) {
		rest->since = session->now;
	} else if (rest->phase == WAITING &&
		   waited >= waits[rest->answered] * step_seconds(session)) {
		rest->phase = PROMPTING;
		rest->since = session->now;
		emit_tone(session->sink, TONE_PROMPT);
	} else if (rest->phase == PROMPTING &&
		   waited > ANSWER_STEPS * step_seconds(session) + inputs_lag(&session->inputs)) {
		rest->phase = ASLEEP;
	}
}

static void rest_show(const struct session *session, const void *state, struct view *view)
{
	const struct rest *rest = state;

	if (rest->phase == ASLEEP) {
		view->hint =
			translate(session->language, "To wake: press, then press at each tone");
		return;
	}
	view->progress.label = rest->phase == WAITING ? translate(session->language, "Wait") :
							translate(session->language, "Press now");
	view->progress.share = (rest->answered + 1.0) / (session->settings.use.wake_presses + 1);
}

const struct mode rest_mode = {
	.name = "rest",
	.title = N_("Resting"),
	.state_size = sizeof(struct rest),
	.press = rest_press,
	.step = rest_step,
	.show = rest_show,
};
