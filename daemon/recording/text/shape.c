// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the table in a text file: its separator, its header and its first row. */
#include <ctype.h>
#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "recording/text/table.h"

#define SAMPLED_LINES 16

struct census {
	size_t cells, values, texts;
	size_t failures; /* among the texts */
};

const struct cells *table_split(struct table *table, const char *line)
{
	memcpy(table->scratch, line, strlen(line) + 1);
	cells_split(&table->cells, table->scratch, table->separator);
	return &table->cells;
}

bool table_skips(const struct table *table, const char *line)
{
	/* Files that were joined repeat their header. */
	return line_is_remark(line) || (table->header && streq(line, table->header));
}

double *table_values(struct table *table, size_t column, size_t *count)
{
	double *values = new0(double, table->line_count + 1);

	*count = 0;
	for (size_t i = table->first_row; i < table->line_count; i++) {
		enum cell_kind kind;

		if (table_skips(table, table->lines[i]))
			continue;
		kind = cell_parse(cells_at(table_split(table, table->lines[i]), column),
				  table->grouping, &values[*count]);
		if (kind != CELL_NUMBER && kind != CELL_CLOCK)
			values[*count] = NAN;
		++*count;
	}
	return values;
}

static struct census take_census(struct table *table, const char *line)
{
	const struct cells *cells = table_split(table, line);
	struct census census = { .cells = cells->count };

	for (size_t i = 0; i < cells->count; i++) {
		double value;
		enum cell_kind kind = cell_parse(cells->items[i], ',', &value);

		if (kind == CELL_TEXT)
			kind = cell_parse(cells->items[i], '.', &value);
		census.values += kind == CELL_NUMBER || kind == CELL_CLOCK;
		census.texts += kind == CELL_TEXT;
		census.failures += kind == CELL_TEXT && cell_is_failed_number(cells->items[i]);
	}
	return census;
}

/* The first separator that leaves no text in the line, or else the one that finds most values. */
static char best_separator(struct table *table, const char *line, struct census *best)
{
	char found = ',';

	*best = (struct census){ 0 };
	for (const char *candidate = "\t;|, "; *candidate; candidate++) {
		struct census census;

		table->separator = *candidate;
		census = take_census(table, line);
		if (!strchr(line, *candidate) && strpbrk(line, "\t;|, "))
			continue;
		if (*candidate == ' ' && census.texts && best->values)
			continue;
		if (census.values > best->values || (!census.texts && census.values)) {
			*best = census;
			found = strchr(line, *candidate) ? *candidate : ',';
		}
		if (census.values && (!census.texts || strchr("\t;|", *candidate)))
			break;
	}
	return found;
}

/* Titles come first and totals last, so the fullest of the last few lines shows what a row is. */
static struct census find_separator(struct table *table)
{
	struct census model = { 0 };
	char separator = ',';
	size_t sampled = 0;

	for (size_t i = table->line_count; i-- > 0 && sampled < SAMPLED_LINES;) {
		struct census census;
		char candidate;

		if (line_is_remark(table->lines[i]))
			continue;
		candidate = best_separator(table, table->lines[i], &census);
		if (census.values > model.values &&
		    (!model.values || census.texts <= model.texts)) {
			model = census;
			separator = candidate;
		}
		sampled++;
	}
	table->separator = separator;
	return model;
}

static const char *uncommented(const char *line)
{
	return (*line == '#' || *line == '%') && line_is_remark(line) ? line + 1 : line;
}

static bool is_row(struct table *table, const char *line, const struct census *model)
{
	struct census census = take_census(table, line);

	return !line_is_remark(line) && census.values && census.texts <= model->texts + 1 &&
	       2 * census.values > model->values && !stated_rate(line);
}

/* A row whose numbers are all spoilt, as in "(0.5)", must not pass for a header. */
static bool resembles_a_row(const char *line)
{
	size_t digits = 0;

	for (const char *at = line; *at; at++)
		digits += isdigit((unsigned char)*at) != 0;
	return 3 * digits >= strlen(line) + 2;
}

static bool could_be_header(struct table *table, const char *line, const struct census *model)
{
	struct census census = take_census(table, uncommented(line));

	if (stated_rate(line) || text_after(line, "sep=") || census.values ||
	    census.texts == census.failures)
		return false;
	if (table->header && resembles_a_row(line))
		return false;
	if (line_is_remark(line))
		return census.cells == model->cells;
	return census.cells >= model->cells ||
	       (census.cells > 1 && 2 * census.texts > model->cells);
}

static bool holds_units(struct table *table, const char *line)
{
	const struct cells *cells = table_split(table, uncommented(line));
	size_t units = 0, filled = 0;

	for (size_t i = 0; i < cells->count; i++) {
		units += cell_is_unit(cells->items[i]);
		filled += cells->items[i][strspn(cells->items[i], "-[]()")] != '\0';
	}
	return 2 * units > filled || !filled;
}

/* Headers such as "time,1,2,3", or the "0,1,2" that pandas gives columns with no names. */
static bool numbers_the_columns(struct table *table, const char *line, const struct census *model)
{
	const struct cells *cells = table_split(table, line);
	double first, value;
	size_t skipped = cell_parse(cells_at(cells, 0), 0, &first) != CELL_NUMBER;

	if (cells->count < 3 || cells->count != model->cells ||
	    cell_parse(cells->items[skipped], 0, &first) != CELL_NUMBER || first > 1 || first < 0)
		return false;
	for (size_t i = skipped; i < cells->count; i++) {
		if (strpbrk(cells->items[i], ".,") ||
		    cell_parse(cells->items[i], 0, &value) != CELL_NUMBER ||
		    value != first + (i - skipped))
			return false;
	}
	return skipped ? !model->texts : strchr(table->lines[table->line_count - 1], '.') != NULL;
}

static bool is_damaged_row(struct table *table, const char *line, const struct census *model)
{
	struct census census = take_census(table, line);

	return !line_is_remark(line) && census.cells == model->cells &&
	       (census.values || census.texts == census.failures);
}

/* Whatever follows a header is data, so that a damaged first row is reported. */
static void find_header(struct table *table, const struct census *model)
{
	size_t i;

	table->header = table->units = NULL;
	table->first_row = 0;
	for (i = 0; i < table->line_count; i++) {
		const char *line = table->lines[i];

		if (!table->header && numbers_the_columns(table, line, model)) {
			table->header = line;
		} else if (is_row(table, line, model)) {
			break;
		} else if (table->header && !line_is_remark(line) && holds_units(table, line)) {
			table->units = uncommented(line);
		} else if (could_be_header(table, line, model) &&
			   !(table->header && line_is_remark(line))) {
			table->header = uncommented(line);
		} else if (!stated_rate(line)) {
			continue;
		}
		table->first_row = i + 1;
	}
	if (table->header)
		return;
	while (i > table->first_row && is_damaged_row(table, table->lines[i - 1], model))
		i--;
	table->first_row = i;
}

/* "12,5" is two columns, unless the header has one or "12,05" shows the comma to be a decimal. */
static bool is_one_column_of_decimals(struct table *table, const struct census *model)
{
	bool leading_zero = false;

	if (table->separator != ',' || model->cells != 2 || table->header)
		return false;
	for (size_t i = table->first_row; i < table->line_count; i++) {
		const char *comma = strchr(table->lines[i], ',');

		if (line_is_remark(table->lines[i]) || !comma)
			continue;
		if (strchr(table->lines[i], '.') || !isdigit((unsigned char)comma[1]))
			return false;
		leading_zero |= comma[1] == '0' && isdigit((unsigned char)comma[2]);
	}
	return leading_zero ||
	       (table->first_row > 0 && !line_is_remark(table->lines[table->first_row - 1]) &&
		!strpbrk(table->lines[table->first_row - 1], ", "));
}

/* "1,234" is a decimal, unless other cells show that the file's decimal mark is the point. */
static char find_grouping(struct table *table)
{
	size_t points = 0, commas = 0;

	for (size_t i = table->first_row; i < table->line_count; i++) {
		const struct cells *cells = table_split(table, table->lines[i]);

		for (size_t j = 0; j < cells->count && !line_is_remark(table->lines[i]); j++) {
			const char *point = strrchr(cells->items[j], '.');
			const char *comma = strrchr(cells->items[j], ',');

			if (strchr(cells->items[j], ':'))
				continue;
			points += point && (!comma || point > comma);
			commas += comma && (!point || comma > point);
		}
	}
	return points >= commas ? ',' : '.';
}

int table_find_shape(struct table *table, struct error *error)
{
	struct census model = find_separator(table);

	if (!model.values)
		return fail(error, ENODATA,
			    "it has no rows of numbers. Give an EDF, BDF, CSV or TSV recording.");
	if (model.cells > MAX_COLUMNS)
		return fail(error, E2BIG,
			    "it has more than %d columns. Save it with a column for each channel "
			    "and a row for each sample.",
			    MAX_COLUMNS);
	find_header(table, &model);
	if (is_one_column_of_decimals(table, &model)) {
		table->separator = '\0';
		model = (struct census){ .cells = 1, .values = 1 };
		find_header(table, &model);
	}
	table->column_count = model.cells;
	if (table->header)
		table->column_count = MIN(table_split(table, table->header)->count, MAX_COLUMNS);
	table->grouping = find_grouping(table);
	return 0;
}
