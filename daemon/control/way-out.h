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

struct way_out {
	bool prompted;
	int quick_presses;
	double released_at;
};

/* Takes the main switch's presses. True if this one ends the gesture. */
bool way_out_press(struct way_out *way, const struct session *session, const struct press *press);
/* Whether a press of @seconds is too long to be meant for the mode. */
bool way_out_claims(const struct session *session, double seconds);
void way_out_step(struct way_out *way, struct session *session);
void way_out_show(const struct session *session, struct view *view);
