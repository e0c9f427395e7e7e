/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A way of use. Each is a file in modes/ and a row in mode.c. */

#include "control/inputs.h"
#include "control/view.h"

struct session;

/* Only press() is required. @state is @state_size bytes, zeroed before enter(). */
struct mode {
	const char *name;
	const char *title; /* in English */
	size_t state_size;
	bool points; /* it moves the pointer, so the buttons menu makes sense */
	bool needs_directions;

	void (*enter)(struct session *session, void *state);
	/* A mode sees the end of a press only if it saw the start. */
	void (*press)(struct session *session, void *state, const struct press *press);
	/* About 100 times a second; @elapsed is the time since the last. */
	void (*step)(struct session *session, void *state, double elapsed);
	/* After something other than the mode has changed the text or the modifiers. */
	void (*refresh)(struct session *session, void *state);
	void (*show)(const struct session *session, const void *state, struct view *view);
};

/* Those that can be chosen. */
extern const struct mode click_mode, pointer_mode, steer_mode, joystick_mode, axis_mode, morse_mode,
	keyboard_mode, phrases_mode, board_mode;
#define MODE_COUNT 9

/* Those that interrupt another, and go back to it. */
extern const struct mode menu_mode, buttons_mode, rest_mode;

int mode_find(const char *name, const struct mode **mode, struct error *error);
/* mode_find(), refusing a mode that @settings leave without what it needs. */
int mode_find_usable(const struct control_settings *settings, const char *name,
		     const struct mode **mode, struct error *error);
size_t mode_largest_state(void);

struct mode_list {
	size_t count;
	const struct mode *modes[MODE_COUNT];
};

/* The mode to start in, and then the others that the menu offers. */
int mode_list_read(const struct control_settings *settings, struct mode_list *list,
		   struct error *error);
bool mode_list_has(const struct mode_list *list, const struct mode *mode);
