/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What the first lines of a text file say about the rest. The steps run in this order: shape.c
 * finds the separator, header and first row; columns.c and devices.c give each column its role;
 * timing.c finds the rate.
 */

#include "base/text-file.h"
#include "recording/reader.h"
#include "recording/text/cells.h"

#define NO_COLUMN SIZE_MAX

enum column_role {
	COLUMN_SIGNAL,
	COLUMN_OTHER, /* numbers that are read only when named */
	COLUMN_TEXT,
};

struct column {
	enum column_role role;
	struct channel_format format; /* in the file's unit */
	double scale, zero; /* the value is cell * scale + zero */
	double least, most; /* in the first lines */
	bool is_clock;
};

struct table {
	/* The first lines, from line 1. */
	size_t line_count;
	char **lines;

	char separator, grouping;
	size_t first_row; /* in @lines */
	const char *header, *units; /* lines, or NULL */
	size_t column_count;
	struct column columns[MAX_COLUMNS];

	const char *kind;
	double rate; /* 0 until it is known */
	double usual_rate; /* of the device, for when the times cannot tell */
	size_t time_column, marker_column, counter_column;
	double time_unit; /* seconds; 0 until it is known */
	double longest_step; /* of time, in seconds, that is no gap; 0 if times show no gaps */
	unsigned int counter_modulus;

	/* For table_split(). */
	struct cells cells;
	char scratch[TEXT_LINE_SIZE];
};

/* These leave the line as it is. The cells last until the next call. */
const struct cells *table_split(struct table *table, const char *line);
/* A column of the first rows, NAN where it has no value. The caller frees it. */
double *table_values(struct table *table, size_t column, size_t *count);
/* Whether a line after the header holds no row. */
bool table_skips(const struct table *table, const char *line);

/* The rate that a line such as "# Sample rate: 250 Hz" states, or 0. */
double stated_rate(const char *line);

/* Failures do not name the file. */
int table_find_shape(struct table *table, struct error *error);
void table_name_columns(struct table *table, const struct reader *reader);
bool table_names_device(const struct table *table);
int table_know_device(struct table *table, struct error *error);
int table_find_rate(struct table *table, const struct reader *reader, struct error *error);

/* The unit in which @time is a date of these years since 1970, or 0. */
double epoch_unit(double time);
/* Whether a cell of a row of units is one, such as "[mV]". */
bool cell_is_unit(const char *cell);
