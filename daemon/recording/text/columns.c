// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells signals from times, counters and markers, by their names and their first values. */
#include <ctype.h>
#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "recording/text/table.h"

#define NAME_SIZE 128

static const char *const time_words[] = { "t",		"time",	   "times",  "timestamp",
					  "timestamps", "elapsed", "tiempo", "zeit",
					  "datetime",	"temps",   NULL };
static const char *const marker_words[] = { "marker", "markers", "mark",    "label",	  "labels",
					    "event",  "events",	 "trigger", "annotation", "stim",
					    "class",  "gesture", "marca",   NULL };
static const char *const counter_names[] = { "n",   "#",       "i",	     "id",
					     "no",  "sample",  "samples",    "frame",
					     "row", "muestra", "unnamed: 0", NULL };
static const char *const other_words[] = { "index",	    "idx",     "counter", "seq",    "nseq",
					   "packet",	    "package", "number",  "accel",  "acc",
					   "accelerometer", "gyro",    "battery", "status", "date",
					   "epoch",	    NULL };
static const char *const other_units[] = { "g",	 "%",	"N",	 "deg", "deg/s",  "\u00b0C", "kg",
					   "Hz", "bpm", "m/s^2", "uS",	"x rest", "state",   NULL };

static bool is_one_of(const char *text, const char *const *list)
{
	while (*list && !strcaseeq(text, *list))
		list++;
	return *list;
}

/* Copies the next run of letters; false at the end. */
static bool next_word(const char **text, char word[NAME_SIZE])
{
	size_t length = 0;

	while (**text && !isalpha((unsigned char)**text) && !(**text & 0x80))
		++*text;
	for (; isalpha((unsigned char)**text) || **text & 0x80; ++*text) {
		if (length + 1 < NAME_SIZE)
			word[length++] = **text;
	}
	word[length] = '\0';
	return length > 0;
}

static bool has_word(const char *name, const char *const *list)
{
	char word[NAME_SIZE];

	while (next_word(&name, word)) {
		/* T3 is an electrode. */
		if (is_one_of(word, list) && (word[1] || !isdigit((unsigned char)*name)))
			return true;
	}
	return false;
}

/* Seconds in a unit of time such as "ms", or 0. */
static double seconds_in(const char *unit)
{
	static const struct {
		double seconds;
		const char *const names[7];
	} units[] = {
		{ 1, { "s", "sec", "secs", "second", "seconds", "segundos" } },
		{ 1e-3, { "ms", "msec", "millis", "milliseconds" } },
		{ 1e-6, { "us", "\u00b5s", "\u03bcs", "\xb5s", "micros", "microseconds" } },
		{ 1e-9, { "ns", "nanoseconds" } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		if (is_one_of(unit, units[i].names))
			return units[i].seconds;
	}
	return 0;
}

double epoch_unit(double time)
{
	for (int power = 0; power <= 9; power += 3) {
		double unit = pow(10, -power);

		if (time * unit > 1e9 && time * unit < 4e9)
			return unit;
	}
	return 0;
}

static char *unbracket(char *text)
{
	text += strspn(text, "([");
	text[strcspn(text, ")]")] = '\0';
	return text_trim(text);
}

bool cell_is_unit(const char *cell)
{
	char copy[NAME_SIZE];
	const char *unit;

	TEXT_COPY(copy, cell);
	unit = unbracket(copy);
	return microvolts_in(unit) || seconds_in(unit) || is_one_of(unit, other_units);
}

/* "EMG (mV)" gives the label "EMG". "emg_mV" keeps its whole name. */
static void take_name(struct column *column, const char *cell)
{
	char name[NAME_SIZE], *bracket, *suffix = name;

	copy_file_text(name, sizeof(name), cell);
	bracket = MAX(strrchr(name, '(') ?: name, strrchr(name, '[') ?: name);
	for (char *at = name; (at = strpbrk(at, "_ /"));)
		suffix = ++at;
	if (bracket > name && cell_is_unit(bracket)) {
		TEXT_COPY(column->format.unit, unbracket(bracket));
		*bracket = '\0';
	} else if (microvolts_in(suffix) || (seconds_in(suffix) && suffix == name)) {
		TEXT_COPY(column->format.unit, suffix);
	}

	TEXT_COPY(column->format.label, text_trim(name));
}

/* A column holds what most of its first cells hold. */
static void survey(struct table *table)
{
	_cleanup_(freep) int *votes = new0(int, table->column_count);

	for (size_t j = 0; j < table->column_count; j++)
		table->columns[j] =
			(struct column){ .scale = 1, .least = INFINITY, .most = -INFINITY };
	for (size_t i = table->first_row; i < table->line_count; i++) {
		const struct cells *cells = table_split(table, table->lines[i]);

		if (table_skips(table, table->lines[i]))
			continue;
		for (size_t j = 0; j < MIN(cells->count, table->column_count); j++) {
			struct column *column = &table->columns[j];
			double value;
			enum cell_kind kind = cell_parse(cells->items[j], table->grouping, &value);

			column->is_clock |= kind == CELL_CLOCK;
			votes[j] += (kind == CELL_NUMBER) - (kind >= CELL_CLOCK);
			if (kind == CELL_NUMBER) {
				column->least = MIN(column->least, value);
				column->most = MAX(column->most, value);
			}
		}
	}
	for (size_t j = 0; j < table->column_count; j++) {
		struct column *column = &table->columns[j];

		column->is_clock &= votes[j] < 0;
		if (votes[j] < 0 || column->least > column->most)
			column->role = COLUMN_TEXT;
	}
}

static double time_unit_of(const struct column *column)
{
	const char *name = column->format.label;
	double unit = column->is_clock ? 1 : seconds_in(column->format.unit);
	char word[NAME_SIZE];

	while (!unit && next_word(&name, word))
		unit = seconds_in(word);
	return unit ?: epoch_unit(column->least);
}

static void take_time(struct table *table, size_t position)
{
	struct column *column = &table->columns[position];

	if (column->role == COLUMN_SIGNAL)
		column->role = COLUMN_OTHER;
	if (table->time_column == NO_COLUMN && (column->role != COLUMN_TEXT || column->is_clock)) {
		table->time_column = position;
		table->time_unit = time_unit_of(column);
	}
}

static void assign_role(struct table *table, size_t position)
{
	struct column *column = &table->columns[position];
	const char *name = column->format.label;
	bool other;

	if (microvolts_in(column->format.unit)) {
		column->role = COLUMN_SIGNAL;
		return;
	}
	if (column->is_clock || has_word(name, time_words) || seconds_in(column->format.unit) ||
	    (epoch_unit(column->least) && column->most < 1.001 * column->least))
		take_time(table, position);
	other = has_word(name, marker_words);
	if (other && table->marker_column == NO_COLUMN)
		table->marker_column = position;
	/* pandas leaves the column that counts rows unnamed. */
	other = other || (position == 0 && table->header && !*name) ||
		has_word(name, other_words) || is_one_of(name, counter_names);
	if (other && column->role == COLUMN_SIGNAL)
		column->role = COLUMN_OTHER;
}

/* No signal rises all the time. */
static void check_first_column(struct table *table, const struct reader *reader)
{
	size_t count, rises = 0;
	_cleanup_(freep) double *values = table_values(table, 0, &count);

	for (size_t i = 1; i < count; i++) {
		if (values[i] < values[i - 1])
			return;
		rises += values[i] > values[i - 1];
	}
	if (count < 4 || 2 * rises < count)
		return;
	table->columns[0].role = COLUMN_OTHER;
	if (table->time_column != NO_COLUMN)
		return;
	take_time(table, 0);
	reader_warn(reader,
		    "the first column only rises, so it is taken as the time, and no signal.");
}

void table_name_columns(struct table *table, const struct reader *reader)
{
	const struct cells *cells;

	survey(table);
	cells = table_split(table, table->header ?: "");
	for (size_t i = 0; i < table->column_count; i++)
		take_name(&table->columns[i], cells_at(cells, i));
	cells = table_split(table, table->units ?: "");
	for (size_t i = 0; i < MIN(cells->count, table->column_count); i++) {
		if (cell_is_unit(cells->items[i]))
			TEXT_COPY(table->columns[i].format.unit, unbracket(cells->items[i]));
	}
	for (size_t i = 0; i < table->column_count; i++)
		assign_role(table, i);
	if (table->column_count > 1 && table->columns[0].role == COLUMN_SIGNAL &&
	    !table->columns[0].format.unit[0] && !table_names_device(table))
		check_first_column(table, reader);
}
