/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Presses buttons and keys. Everything that goes down goes through here, so that it comes up. */

#include "control/action.h"
#include "control/command.h"

#define MAX_HELD 16

struct held_keys {
	struct action_sink sink;
	struct chord held[MAX_HELD];
	size_t held_count;

	/* The click in progress. */
	struct chord click;
	int edges_left;
	double next_edge;
};

bool held_keys_has(const struct held_keys *held_keys, struct chord chord);
void held_keys_set(struct held_keys *held_keys, struct chord chord, bool down);
void held_keys_tap(struct held_keys *held_keys, struct chord key);
/* The button goes down at once. If it was being held, it is only let go. */
void held_keys_click(struct held_keys *held_keys, struct chord button, int count, double now);
void held_keys_step(struct held_keys *held_keys, double now);

/* Whether the left button is held, other than for a click. */
bool held_keys_dragging(const struct held_keys *held_keys);
/* Lets go of what is held. A click in progress ends in its own time, unless @at_once. */
void held_keys_release(struct held_keys *held_keys, bool at_once);
