/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Writes rows of results as they come: as a table to read, as CSV or as JSON. */

#include "base/macro.h"

#define RESULTS_MAX_COLUMNS 20

enum results_style {
	RESULTS_TABLE,
	RESULTS_CSV,
	RESULTS_JSON,
};

/* Set the first two and add the columns; the head is written with the first row. */
struct results {
	FILE *to;
	enum results_style style;
	const char *name;
	size_t column_count, column, rows;
	struct {
		char name[32];
		int width; /* negative for text, which stands to the left */
	} columns[RESULTS_MAX_COLUMNS];
};

/* @text_width is the length of the longest text that the column will have, or 0 for numbers. */
void results_add_column(struct results *results, const char *name, size_t text_width);

/* Each fills the next cell. NAN is a figure that is unknown. */
void results_text(struct results *results, const char *text);
void results_number(struct results *results, double number);
void results_seconds(struct results *results, double seconds);

void results_finish(struct results *results);
