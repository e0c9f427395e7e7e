/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Strings, which are UTF-8 throughout. */

#include "base/macro.h"

#define UTF8_MAX 4
#define NUMBER_TEXT_SIZE 64

static inline bool streq(const char *a, const char *b)
{
	return strcmp(a, b) == 0;
}

static inline bool strcaseeq(const char *a, const char *b)
{
	return strcasecmp(a, b) == 0;
}

/* What follows @prefix in @text, ignoring letter case, or NULL. */
const char *text_after(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix);

/* Cuts white space off both ends, in place. */
char *text_trim(char *text);

/* Copies as many whole characters as fit and zeroes the rest; false if some did not fit. */
bool text_copy(char *to, size_t size, const char *from);
#define TEXT_COPY(array, from) text_copy((array), sizeof(array), (from))

/* Adds to the end of @to, as far as it fits. */
void text_append(char *to, size_t size, const char *format, ...) _printf_(3, 4);
#define TEXT_APPEND(array, ...) text_append((array), sizeof(array), __VA_ARGS__)

/* Copies the next item of a comma-separated list, trimmed; false at the list's end. */
bool text_next_item(const char **list, char *item, size_t size);

/* Replaces control characters and broken UTF-8 with '?'. */
void text_make_printable(char *text);

/* Reads a whole string as a finite number, with a decimal point or comma, or in wide digits. */
bool text_to_number(const char *text, double *number);

/* The next character, or 0 at the end. A broken byte is passed and gives -1. */
int32_t utf8_next(const char **text);
/* Returns the length; writes no terminator. */
size_t utf8_encode(uint32_t character, char to[UTF8_MAX]);
bool utf8_is_valid(const char *text);
