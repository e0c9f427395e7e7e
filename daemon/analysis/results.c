// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/results.h"

#include <math.h>

#include "base/json.h"
#include "base/text.h"

#define NUMBER_WIDTH 9

void results_add_column(struct results *results, const char *name, size_t text_width)
{
	int width = MAX(strlen(name), text_width ?: NUMBER_WIDTH);

	TEXT_COPY(results->columns[results->column_count].name, name);
	results->columns[results->column_count++].width = text_width ? -width : width;
}

static void put_cell(struct results *results, size_t column, const char *text)
{
	bool last = column + 1 == results->column_count;

	if (results->style == RESULTS_TABLE)
		fprintf(results->to, "%*s%s", results->columns[column].width, text,
			last ? "\n" : "  ");
	else if (results->style == RESULTS_CSV)
		fprintf(results->to, "%s%c", text, last ? '\n' : ',');
	else
		fprintf(results->to, "%s\"%s\":%s%s",
			column	      ? "," :
			results->rows ? ",\n{" :
					"\n{",
			results->columns[column].name, text, last ? "}" : "");
}

static void put_head(struct results *results)
{
	if (results->style == RESULTS_JSON)
		fprintf(results->to, "{\"analysis\":\"%s\",\"rows\":[", results->name);
	for (size_t i = 0; i < results->column_count && results->style != RESULTS_JSON; i++)
		put_cell(results, i, results->columns[i].name);
}

static void put_next(struct results *results, const char *text)
{
	if (!results->rows && !results->column)
		put_head(results);
	put_cell(results, results->column++, text);
	if (results->column == results->column_count) {
		results->column = 0;
		results->rows++;
	}
}

/* The apostrophe keeps a spreadsheet from taking a label for a formula. */
static void put_csv_text(struct results *results, const char *text)
{
	bool quoted = strpbrk(text, ",\";");
	char cell[512] = "";

	TEXT_APPEND(cell, "%s%s", quoted ? "\"" : "", *text && strchr("=+-@", *text) ? "'" : "");
	for (size_t length = strlen(cell); *text && length + 4 < sizeof(cell); text++) {
		if (*text == '"')
			cell[length++] = '"';
		cell[length++] = *text;
	}
	TEXT_APPEND(cell, "%s", quoted ? "\"" : "");
	put_next(results, cell);
}

void results_text(struct results *results, const char *text)
{
	if (results->style == RESULTS_JSON) {
		_json_ json_object *string = json_object_new_string(text);

		put_next(results, json_compact(string));
	} else if (results->style == RESULTS_CSV) {
		put_csv_text(results, text);
	} else {
		put_next(results, text);
	}
}

void results_number(struct results *results, double number)
{
	static const char *const unknown[] = { "-", "", "null" };
	bool table = results->style == RESULTS_TABLE;
	char text[32];

	if (table && fabs(number) >= 9999 && fabs(number) < 1e9)
		snprintf(text, sizeof(text), "%.0f", number);
	else
		snprintf(text, sizeof(text), "%.*g", table ? 4 : 9, number);
	put_next(results, isfinite(number) ? text : unknown[results->style]);
}

void results_seconds(struct results *results, double seconds)
{
	char text[32];

	snprintf(text, sizeof(text), "%.3f", seconds);
	put_next(results, text);
}

void results_finish(struct results *results)
{
	if (!results->rows)
		put_head(results);
	if (results->style == RESULTS_JSON)
		fputs("]}\n", results->to);
}
