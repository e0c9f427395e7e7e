// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>

#define NO_BREAK_SPACE 0xa0
#define MINUS_SIGN 0x2212
#define FULL_WIDTH_FIRST 0xff01 /* the forms of '!' to '~' */
#define FULL_WIDTH_LAST 0xff5e

const char *text_after(const char *text, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}

bool text_ends_with(const char *text, const char *suffix)
{
	size_t length = strlen(text), wanted = strlen(suffix);

	return length >= wanted && strcaseeq(text + length - wanted, suffix);
}

static size_t space_at(const char *text)
{
	if (strncmp(text, "\u00a0", 2) == 0)
		return 2;
	return isspace((unsigned char)*text) ? 1 : 0;
}

char *text_trim(char *text)
{
	while (space_at(text))
		text += space_at(text);

	for (size_t length = strlen(text); length > 0;) {
		if (space_at(text + length - 1) == 1)
			length -= 1;
		else if (length > 1 && space_at(text + length - 2) == 2)
			length -= 2;
		else
			break;
		text[length] = '\0';
	}
	return text;
}

static bool is_continuation(char byte)
{
	return (byte & 0xc0) == 0x80;
}

bool text_copy(char *to, size_t size, const char *from)
{
	size_t length = strnlen(from, size - 1);
	bool whole = from[length] == '\0';

	while (length > 0 && is_continuation(from[length]))
		length--;
	memmove(to, from, length);
	memset(to + length, 0, size - length);
	return whole;
}

void text_append(char *to, size_t size, const char *format, ...)
{
	size_t used = strlen(to);
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vsnprintf(to + used, size - used, format, arguments);
	va_end(arguments);

	/* Leave no half of a character. */
	if (used + length >= size) {
		for (size_t end = size - 1; end > used && !utf8_is_valid(to + used);)
			to[--end] = '\0';
	}
}

bool text_next_item(const char **list, char *item, size_t size)
{
	size_t length;

	*list += strspn(*list, ",; \t");
	length = strcspn(*list, ",;");
	if (length == 0)
		return false;
	snprintf(item, size, "%.*s", (int)length, *list);
	text_trim(item);
	*list += length;
	return true;
}

void text_make_printable(char *text)
{
	while (*text) {
		const char *next = text;
		int32_t character = utf8_next(&next);

		if (character < ' ' || (character >= 0x7f && character < 0xa0))
			memset(text, '?', next - text);
		text += next - text;
	}
}

/* Typesetting gives a true minus sign, and East Asian keyboards give full-width forms. */
static int32_t to_plain_form(int32_t character)
{
	if (character >= FULL_WIDTH_FIRST && character <= FULL_WIDTH_LAST)
		character += '!' - FULL_WIDTH_FIRST;
	if (character == MINUS_SIGN)
		return '-';
	if (character == NO_BREAK_SPACE)
		return ' ';
	return character == ',' ? '.' : character;
}

bool text_to_number(const char *text, double *number)
{
	char copy[NUMBER_TEXT_SIZE], *end;
	size_t length = 0;

	while (*text) {
		int32_t character = to_plain_form(utf8_next(&text));

		/* strtod() would also take hexadecimal. */
		if (character < 0 || !isascii(character) || tolower(character) == 'x' ||
		    length + 1 == sizeof(copy))
			return false;
		copy[length++] = character;
	}
	copy[length] = '\0';
	*number = strtod(copy, &end);
	return end != copy && *text_trim(end) == '\0' && isfinite(*number);
}

int32_t utf8_next(const char **text)
{
	static const uint32_t least[] = { 0, 0x80, 0x800, 0x10000 };
	const char *at = *text;
	uint32_t character = (unsigned char)*at;
	int more;

	if (character)
		(*text)++;
	if (character < 0x80)
		return character;
	if (character < 0xc0 || character > 0xf4)
		return -1;

	more = 1 + (character >= 0xe0) + (character >= 0xf0);
	character &= 0x3f >> more;
	for (int i = 1; i <= more; i++) {
		if (!is_continuation(at[i]))
			return -1;
		character = character << 6 | (at[i] & 0x3f);
	}
	if (character < least[more] || character > 0x10ffff || (character & ~0x7ff) == 0xd800)
		return -1;
	*text += more;
	return character;
}

size_t utf8_encode(uint32_t character, char to[UTF8_MAX])
{
	static const unsigned char lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	size_t more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

	for (size_t i = more; i > 0; i--, character >>= 6)
		to[i] = 0x80 | (character & 0x3f);
	to[0] = lead[more] | character;
	return more + 1;
}

bool utf8_is_valid(const char *text)
{
	int32_t character;

	do
		character = utf8_next(&text);
	while (character > 0);
	return character == 0;
}
