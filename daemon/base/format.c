// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/format.h"

#include "base/text.h"

#define DIGITS "0123456789"

/* A format cut at its conversions: plain[0], conversions[0], plain[1] ... plain[count]. */
struct pieces {
	size_t count;
	struct format_value plain[FORMAT_MAX_VALUES + 1];
	struct format_value conversions[FORMAT_MAX_VALUES]; /* ".1f" of "%2$.1f" */
	size_t places[FORMAT_MAX_VALUES]; /* which value each takes, from 0 */
};

static size_t plain_length(const char *format)
{
	const char *at = strchrnul(format, '%');

	while (at[0] && at[1] == '%')
		at = strchrnul(at + 2, '%');
	return at - format;
}

/* Refuses "%n", "%*d" and whatever else is more than one value printed. */
static bool split(const char *format, struct pieces *pieces)
{
	size_t numbered = 0;

	for (size_t i = 0;; i++) {
		size_t length;

		pieces->plain[i] = (struct format_value){ format, plain_length(format) };
		pieces->count = i;
		format += pieces->plain[i].length;
		if (!*format++)
			return numbered == 0 || numbered == i;
		if (i == FORMAT_MAX_VALUES)
			return false;

		pieces->places[i] = i;
		if (format[0] >= '1' && format[0] <= '9' && format[1] == '$') {
			pieces->places[i] = format[0] - '1';
			format += 2;
			numbered++;
		}
		length = strspn(format, DIGITS "+-.lz");
		if (!format[length] || !strchr("sduxfg", format[length]))
			return false;
		pieces->conversions[i] = (struct format_value){ format, length + 1 };
		format += length + 1;
	}
}

bool formats_agree(const char *original, const char *translation)
{
	struct pieces wanted, given;
	unsigned int taken = 0;

	if (!split(original, &wanted) || !split(translation, &given) || wanted.count != given.count)
		return false;
	for (size_t i = 0; i < given.count; i++) {
		const struct format_value *conversion = &given.conversions[i];
		size_t place = given.places[i];

		if (wanted.places[i] != i || place >= wanted.count || taken & 1u << place ||
		    strncmp(conversion->text, wanted.conversions[place].text, conversion->length) !=
			    0)
			return false;
		taken |= 1u << place;
	}
	return true;
}

static bool could_print(const struct format_value *conversion, const struct format_value *value)
{
	return conversion->text[conversion->length - 1] == 's' ||
	       (value->length > 0 && strspn(value->text, DIGITS "+-.e") >= value->length);
}

/* Each value is as short as it can be, so the time grows only with the text's length. */
size_t format_match(const char *format, const char *text, struct format_values *values)
{
	const char *end = text + strlen(text);
	struct pieces pieces;
	size_t own;

	if (!split(format, &pieces) || strncmp(text, format, pieces.plain[0].length) != 0)
		return 0;
	own = pieces.plain[0].length;
	text += own;
	for (size_t i = 0; i < pieces.count; i++) {
		const struct format_value *plain = &pieces.plain[i + 1];
		const char *from = text, *found;

		if (plain->length > (size_t)(end - text))
			return 0;
		if (i + 1 == pieces.count)
			from = end - plain->length;
		found = memmem(from, end - from, plain->text, plain->length);
		if (!found)
			return 0;
		values->items[i] = (struct format_value){ text, found - text };
		if (!could_print(&pieces.conversions[i], &values->items[i]))
			return 0;
		text = found + plain->length;
		own += plain->length;
	}
	return text == end ? own : 0;
}

static void append(char *to, size_t size, const struct format_value *piece)
{
	text_append(to, size, "%.*s", (int)piece->length, piece->text);
}

void format_fill(char *to, size_t size, const char *format, const struct format_values *values)
{
	struct pieces pieces;

	if (!split(format, &pieces))
		return;
	append(to, size, &pieces.plain[0]);
	for (size_t i = 0; i < pieces.count; i++) {
		append(to, size, &values->items[pieces.places[i]]);
		append(to, size, &pieces.plain[i + 1]);
	}
}
