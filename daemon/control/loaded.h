/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What modes work from. content/ builds it, and owns all of it. */

#include "control/command.h"
#include "control/view.h"

/* The rest of the view's grid is for the rows that a board with no way out is given. */
#define BOARD_MAX_ROWS (BOARD_MAX_SIDE - 2)
#define BUTTON_MAX_COMMANDS 4
#define MORSE_MAX_SYMBOLS 9

struct board;
struct predictor;

struct button {
	struct view_cell cell;
	size_t command_count;
	struct command commands[BUTTON_MAX_COMMANDS];
	const struct board *link; /* opened after the commands, or NULL */
};

struct board {
	const char *name;
	int rows, columns;
	size_t button_count;
	struct button *buttons; /* in reading order */
};

struct morse_code {
	char symbols[MORSE_MAX_SYMBOLS + 1];
	const char *label;
	struct command command;
};

struct morse_table {
	size_t count;
	struct morse_code *codes;
};

struct content {
	const struct board *keyboard, *phrases;
	const struct board *own; /* or NULL */
	struct morse_table morse_keys, morse_mouse;
	struct predictor *predictor; /* with no words if no mode predicts */
};
