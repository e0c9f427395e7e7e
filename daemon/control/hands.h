/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Presses buttons and keys. Everything that goes down goes through here, so that it comes up. */

#include "control/action.h"
#include "control/command.h"

#define MAX_HELD 16

struct hands {
	struct action_sink sink;
	struct chord held[MAX_HELD];
	size_t held_count;

	/* The click in progress. */
	struct chord click;
	int edges_left;
	double next_edge;
};

bool hands_hold(const struct hands *hands, struct chord chord);
void hands_set(struct hands *hands, struct chord chord, bool down);
void hands_tap(struct hands *hands, struct chord key);
/* The button goes down at once. If it was being held, it is only let go. */
void hands_click(struct hands *hands, struct chord button, int count, double now);
void hands_step(struct hands *hands, double now);

/* Whether the left button is held, other than for a click. */
bool hands_dragging(const struct hands *hands);
/* Lets go of what is held. A click in progress ends in its own time, unless @at_once. */
void hands_release(struct hands *hands, bool at_once);
