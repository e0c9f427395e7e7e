/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What modes ask of the world. */

#include "base/macro.h"

enum modifier {
	MODIFIER_SHIFT = 1 << 0,
	MODIFIER_CTRL = 1 << 1,
	MODIFIER_ALT = 1 << 2,
	MODIFIER_SUPER = 1 << 3,
};

#define ACTION_AXES 2

enum action_type {
	/* For the mouse and keyboard, in order. */
	ACTION_BUTTON, /* @code (BTN_LEFT, BTN_RIGHT, BTN_MIDDLE), @down */
	ACTION_KEY, /* @code (an XKB keysym, or 0 for modifiers alone), @modifiers, @down */
	ACTION_TEXT, /* @text */
	ACTION_MOVE, /* by @x, @y pixels */
	ACTION_POINT, /* at @x, @y, from 0 to 1 across the screen */
	ACTION_SCROLL, /* by @x, @y notches; positive is right and down */
	ACTION_AXIS, /* game axis @code is at @x, from -1 to 1 */

	/* For the loudspeaker. */
	ACTION_TONE, /* @x hertz for @y seconds */
	ACTION_SPEAK, /* @text: the person's words, never dropped for a later one */
	ACTION_CUE, /* @text: cuts short the cue before it */
	ACTION_NOTICE, /* @text: a spoken warning, which settings can quieten */
	ACTION_WARNING, /* @text: a call is coming. Spoken at once, whatever the settings */
	ACTION_ALARM, /* sounds while @down. From a mode, it is a call for help */

	/* For the state directory. */
	ACTION_SAVE_TEXT, /* @text */
	ACTION_KEEP_SETTING, /* @text, "Section.Key=value": the person changed it themselves */
};

/* @text lasts only for the call. */
struct action {
	enum action_type type;
	uint32_t code;
	unsigned int modifiers;
	bool down;
	double x, y;
	const char *text;
};

struct action_sink {
	void (*perform)(void *context, const struct action *action);
	void *context;
};
