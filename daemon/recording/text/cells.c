// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/text/cells.h"

#include <ctype.h>
#include <math.h>

#include "base/text.h"

#define DIGITS "0123456789"

/* Removes the quotes of the cell at @cell, and returns where to look for the separator. */
static char *unquote(char *cell)
{
	char *from = cell + 1, *to = cell;

	for (; *from && (*from != '"' || from[1] == '"'); from++) {
		from += *from == '"';
		*to++ = *from;
	}
	from += *from == '"';
	memset(to, ' ', from - to);
	return from;
}

void cells_split(struct cells *cells, char *line, char separator)
{
	size_t count = 0;

	cells->count = 0;
	while (line && count <= MAX_COLUMNS) {
		char *cell = line + strspn(line, " ");
		char *end = strchrnul(*cell == '"' ? unquote(cell) : cell, separator);

		line = *end ? end + 1 : NULL;
		*end = '\0';
		cells->items[count++] = text_trim(cell);
		if (*cells->items[count - 1])
			cells->count = count;
	}
}

const char *cells_at(const struct cells *cells, size_t column)
{
	return column < cells->count ? cells->items[column] : "";
}

/* Plain decimals are nearly all of a file, and strtod() would take most of the time. */
static bool parse_plain(const char *text, double *value)
{
	bool negative = *text == '-', fraction = false;
	double whole = 0, divisor = 1;
	unsigned int digits = 0;

	for (text += negative; *text; text++) {
		if (*text >= '0' && *text <= '9') {
			whole = whole * 10 + (*text - '0');
			divisor *= fraction ? 10 : 1;
			digits++;
		} else if (*text == '.' && !fraction) {
			fraction = true;
		} else {
			return false;
		}
	}
	*value = (negative ? -whole : whole) / divisor;
	return digits >= 1 && digits <= 15; /* so far both are exact */
}

/* Passes over a mark between thousands, if one stands at @at in @text. */
static const char *skip_grouping(const char *text, const char *at, char grouping)
{
	const char *group;

	if (at == text || !isdigit((unsigned char)at[-1]) || (at == text + 1 && *text == '0'))
		return at;
	if (*at == grouping || *at == ' ' || *at == '\'')
		group = at + 1;
	else
		group = text_after(at, "\u00a0") ?: text_after(at, "\u202f");
	return group && strspn(group, DIGITS) == 3 ? group : at;
}

static bool parse_grouped(const char *text, char grouping, double *value)
{
	char copy[NUMBER_TEXT_SIZE];
	size_t length = 0;

	for (const char *at = text; *at; at++) {
		at = skip_grouping(text, at, grouping);
		if (length + 1 == sizeof(copy))
			return false;
		copy[length++] = *at;
	}
	copy[length] = '\0';
	return text_to_number(copy, value);
}

static bool parse_clock(const char *text, double *value)
{
	const char *colon = strchr(text, ':'), *start = colon;
	char seconds[24], *end;
	long hours, minutes;

	if (!colon || !isdigit((unsigned char)*text))
		return false;
	while (start > text && isdigit((unsigned char)start[-1]))
		start--;
	hours = strtol(start, &end, 10);
	minutes = strtol(colon + 1, &end, 10);
	if (*end != ':')
		return false;
	snprintf(seconds, sizeof(seconds), "%.*s", (int)strspn(end + 1, DIGITS ".,"), end + 1);
	if (!text_to_number(seconds, value))
		return false;
	*value += 3600.0 * hours + 60.0 * minutes;
	return true;
}

enum cell_kind cell_parse(const char *text, char grouping, double *value)
{
	static const char *const missing[] = { "",    "nan",  "-nan", "na",
					       "n/a", "#n/a", "null", "none" };

	if (grouping != '.' && parse_plain(text, value))
		return CELL_NUMBER;
	if (parse_grouped(text, grouping, value))
		return CELL_NUMBER;
	for (size_t i = 0; i < ARRAY_SIZE(missing); i++) {
		if (strcaseeq(text, missing[i]))
			return CELL_MISSING;
	}
	return parse_clock(text, value) ? CELL_CLOCK : CELL_TEXT;
}

/* Such as #N/A, #REF! or #DIV/0! */
static bool is_spreadsheet_error(const char *text)
{
	const char *end;

	if (*text != '#')
		return false;
	end = text + 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
	return text_after(text, "#N/A") || (end > text + 1 && (*end == '!' || *end == '?'));
}

bool cell_is_failed_number(const char *text)
{
	const char *magnitude = text + strspn(text, "+-");

	return is_spreadsheet_error(text) || strcaseeq(magnitude, "inf") ||
	       strcaseeq(magnitude, "infinity");
}

bool line_is_remark(const char *line)
{
	if (!line[strspn(line, " \t,;\"\x1a")])
		return true;
	line += strspn(line, " \t\"");
	return (*line == '#' && !is_spreadsheet_error(line)) || *line == '%';
}
