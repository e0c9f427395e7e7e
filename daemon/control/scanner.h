/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Lights the cells of a grid in turn, until one is chosen. With a spare second switch, that
 * switch moves the light instead of the clock.
 *
 *   WAITING -press-> ROWS -press-> CELLS -press-> (chosen) -> AGAIN -press-> (chosen)
 *      ^-unanswered-' ^-unanswered,-'                           |
 *                     |  or "leave"                             |
 *                     '-----------------unanswered--------------'
 *
 * A press counts for what was lit when the effort began.
 */

#include "control/session.h"

#define SCANNER_MAX_CELLS (BOARD_MAX_SIDE * BOARD_MAX_SIDE)

enum scan_level {
	SCAN_WAITING,
	SCAN_ROWS,
	SCAN_CELLS,
	SCAN_AGAIN,
};

struct scanner {
	/* The owner fills these in. A prediction with no label is passed over. */
	const char *name;
	struct view_cell cells[SCANNER_MAX_CELLS];
	bool secret[SCANNER_MAX_CELLS]; /* a tick takes the place of its cue */
	size_t cell_count;
	bool menu, linear, spoken;
	bool safe_pace;

	int id, rows, columns;
	enum scan_level level;
	short stops[SCANNER_MAX_CELLS + 1]; /* cells; for a row, its first */
	int stop_count;
	int steps; /* taken at this level */
	bool lapped; /* a step switch has been all the way round */
	int cued;
	double since, step_seconds, first_seconds;
};

/* After the owner has laid out another grid. */
void scanner_open(struct scanner *scanner, struct session *session);
void scanner_restart(struct scanner *scanner, struct session *session);
/* Keeps @cell lit for one step, so that one press chooses it again. */
void scanner_offer_again(struct scanner *scanner, struct session *session, int cell);

/* Returns the chosen cell, or -1. The owner then restarts the scan, or offers it again. */
int scanner_press(struct scanner *scanner, struct session *session, const struct press *press);
/* Returns true as a scan of the whole grid, or an offer, ends unanswered. */
bool scanner_step(struct scanner *scanner, struct session *session);
void scanner_show(const struct scanner *scanner, const struct session *session, struct view *view);
