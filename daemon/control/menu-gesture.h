/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The gesture that opens the menu, and so reaches the alarm, from every mode. It is a long hold
 * that ends just after a tone. A switch that noise has latched, or eyes closed in sleep, stay on
 * past that, and open nothing.
 *
 *   switch   __##################___
 *                             ^tone ^ the menu opens
 *
 * For a person who cannot hold, a run of quick presses can do the same.
 */

#include "control/session.h"

struct menu_gesture {
	bool prompted;
	int quick_presses;
	double released_at;
};

/* Takes the main switch's presses. True if this one ends the gesture. */
bool menu_gesture_press(struct menu_gesture *gesture, const struct session *session,
			const struct press *press);
/* Whether a press of @seconds is too long to be meant for the mode. */
bool menu_gesture_claims(const struct session *session, double seconds);
void menu_gesture_step(struct menu_gesture *gesture, struct session *session);
void menu_gesture_show(const struct session *session, struct view *view);
