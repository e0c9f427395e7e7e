/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The cells of a line of a table, as spreadsheets and recorders write them. */

#include "recording/recording.h"

#define MAX_COLUMNS RECORDING_MAX_SIGNALS

struct cells {
	size_t count; /* without empty ones at the end; MAX_COLUMNS + 1 if there are more */
	char *items[MAX_COLUMNS + 1];
};

enum cell_kind {
	CELL_MISSING, /* empty, "NaN" or the like */
	CELL_NUMBER,
	CELL_CLOCK, /* a time of day, perhaps after a date */
	CELL_TEXT,
};

/* Cuts @line up, trimming and unquoting. A space stands for any run of them; 0 for none. */
void cells_split(struct cells *cells, char *line, char separator);
/* "" beyond the end. */
const char *cells_at(const struct cells *cells, size_t column);

/* @grouping is the mark between thousands, or 0. A clock gives seconds since midnight. */
enum cell_kind cell_parse(const char *text, char grouping, double *value);
/* Whether it is what a sum that went wrong leaves, such as "inf" or "#DIV/0!". */
bool cell_is_failed_number(const char *text);

/* Whether a line is empty or a comment. */
bool line_is_remark(const char *line);
