/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Moves the pointer, and remembers where it has lately been. */

#include "config/sections/control.h"
#include "control/action.h"

#define TRAIL_LENGTH 256

struct place {
	double x, y;
};

struct cursor {
	struct action_sink sink;
	const struct pointer_settings *settings;
	/* In pixels. With relative motion only their changes mean anything. */
	struct place at, sent;
	bool placed; /* the desktop's pointer is known to be at @at */

	struct place goal;
	int glide_steps;

	struct place trail[TRAIL_LENGTH];
	size_t trail_end;
	double next_mark;
};

void cursor_init(struct cursor *cursor, struct action_sink sink,
		 const struct pointer_settings *settings);
void cursor_step(struct cursor *cursor, double now);

/* @share runs from 0 to 1 across the screen. Applications only notice a drag that glides. */
void cursor_point(struct cursor *cursor, struct place share, bool glide);
/* Ends a glide, before a button changes. */
void cursor_arrive(struct cursor *cursor);
struct place cursor_share(const struct cursor *cursor);

void cursor_move(struct cursor *cursor, double x_pixels, double y_pixels);
/* Takes back the movement of the last @seconds, which the person did not mean. */
void cursor_rewind(struct cursor *cursor, double seconds);
