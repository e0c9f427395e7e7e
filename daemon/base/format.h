/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* printf formats, read as data: a translation's comes from a file, and cannot be trusted. */

#include "base/macro.h"

#define FORMAT_MAX_VALUES 9 /* "%1$s" to "%9$s" */

/* Whether both take the same values, written the same way. "%2$s" may change their order. */
bool formats_agree(const char *original, const char *translation);

struct format_values {
	struct format_value {
		const char *text;
		size_t length;
	} items[FORMAT_MAX_VALUES];
};

/*
 * The reverse of printf: finds the values with which @format gives @text. Returns how many bytes
 * of @text are the format's own, or 0 if it does not fit.
 */
size_t format_match(const char *format, const char *text, struct format_values *values);
/* Adds @format to the end of @to, with the values that a format which agrees with it matched. */
void format_fill(char *to, size_t size, const char *format, const struct format_values *values);
