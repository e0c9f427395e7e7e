/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What displays should show; docs/view.md describes each part. It lasts until the next step. */

#include "base/language.h"
#include "base/macro.h"

#define BOARD_MAX_SIDE 20
#define VIEW_TEXT_SIZE 201

enum cell_kind {
	CELL_LETTER,
	CELL_WORD,
	CELL_LIKELY_LETTER,
	CELL_PHRASE,
	CELL_COMMAND,
	CELL_LINK,
	CELL_ALARM,
};

struct view_cell {
	int row, column, span;
	enum cell_kind kind;
	bool active;
	const char *label;
	const char *cue; /* spoken as it is lit, or NULL for the label */
	const char *image; /* a data: URI, or NULL */
};

static inline bool cell_is_prediction(const struct view_cell *cell)
{
	return cell->kind == CELL_WORD || cell->kind == CELL_LIKELY_LETTER;
}

struct view_board {
	bool shown, menu, leaving;
	bool again; /* the last choice is lit, for one press to repeat */
	int id;
	const char *name;
	int rows, columns;
	struct {
		bool shown;
		int row, column, rows, columns;
	} highlight;
	size_t cell_count;
	const struct view_cell *cells;
};

struct view {
	const struct language *language;
	const char *mode, *title;
	bool resting, alarm;
	const char *alarm_cause; /* or NULL */
	const char *notice, *hint; /* or NULL */
	struct {
		bool shown, available, on, fallback;
		double level, release;
	} meter;
	struct {
		const char *label; /* NULL when there is none */
		double share;
	} progress;
	struct view_board board;
	struct {
		bool shown, hidden;
		char typed[VIEW_TEXT_SIZE];
		char modifiers[32];
	} text;
	struct {
		bool shown, vertical; /* it moves along y */
		double from, to;
		double line, x; /* NAN when there is none */
	} sweep;
	struct {
		bool shown, both_ways;
		double degrees, speed;
	} heading;
	struct {
		bool shown, mouse;
		const char *code, *meaning, *dot, *dash;
	} morse;
	struct {
		bool shown, dragging;
		double x, y;
	} target;
};
