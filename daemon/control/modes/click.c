// SPDX-License-Identifier: GPL-2.0-or-later
/* The main switch does what [Switch] says: a click, unless it says otherwise. */

#include "control/session.h"

static void click_press(struct session *session, void *state, const struct press *press)
{
	if (press->index == MAIN_SWITCH)
		shortcut_press(session, &session->shortcuts[MAIN_SWITCH], press->edge);
}

const struct mode click_mode = {
	.name = "click",
	.title = N_("Click"),
	.press = click_press,
};
