/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What a switch, a board's button or a Morse code does. docs/modes.md lists them as "actions". */

#include "base/error.h"
#include "config/sections/control.h"

struct mode;

/* A mouse button, or a keysym with modifiers. */
struct chord {
	bool button;
	uint32_t code;
	unsigned int modifiers;
};

enum command_type {
	COMMAND_NONE,
	COMMAND_CLICK,
	COMMAND_DOUBLE_CLICK,
	COMMAND_KEY,
	COMMAND_HOLD, /* for as long as the switch; elsewhere it is a toggle */
	COMMAND_TOGGLE,
	COMMAND_MODIFIER,
	COMMAND_SCROLL,
	COMMAND_MOVE, /* Morse only */
	COMMAND_MOUSE, /* Morse only */
	COMMAND_TEXT,
	COMMAND_DELETE_WORD,
	COMMAND_WORD, /* boards only: a place for a predicted word */
	COMMAND_LETTER, /* boards only: a place for a predicted letter */
	COMMAND_HOME, /* boards only */
	COMMAND_SAY,
	COMMAND_SPEAK,
	COMMAND_SAVE,
	COMMAND_CLEAR,
	COMMAND_PASSWORD,
	COMMAND_SEND,
	COMMAND_FORGET,
	COMMAND_REPEAT,
	COMMAND_MODE,
	COMMAND_BACK,
	COMMAND_MENU,
	COMMAND_BUTTONS,
	COMMAND_REST,
	COMMAND_ALARM,
	COMMAND_FASTER,
	COMMAND_SLOWER,
};

struct command {
	enum command_type type;
	struct chord chord;
	enum direction direction;
	const struct mode *mode;
	const char *text;
};

enum command_place {
	PLACE_SWITCH = 1 << 0,
	PLACE_BOARD = 1 << 1,
	PLACE_MORSE = 1 << 2,
};

/* The command points into @text. */
int command_from_text(const char *text, enum command_place place, struct command *command,
		      struct error *error);

/* Whether people often want it twice running, so that a scan should offer it again. */
bool command_repeats(const struct command *command);

/* Such as "Ctrl+Shift". */
void modifiers_describe(unsigned int modifiers, char *text, size_t size);

/* -1, 0 or 1; positive is right and down. */
static inline int direction_x(enum direction direction)
{
	return (direction == DIRECTION_RIGHT) - (direction == DIRECTION_LEFT);
}

static inline int direction_y(enum direction direction)
{
	return (direction == DIRECTION_DOWN) - (direction == DIRECTION_UP);
}
