/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The table of settings. Each file in sections/ describes some sections; the parser, the bus,
 * the panel and the manual all read those descriptions.
 */

#include "base/error.h"

enum setting_type {
	SETTING_FLAG, /* bool */
	SETTING_INTEGER, /* int */
	SETTING_NUMBER, /* double */
	SETTING_CHOICE, /* an enum: the position in @choices */
	SETTING_TEXT, /* an array of char */
	SETTING_LANGUAGE, /* const struct language * */
};

struct setting {
	const char *key;
	enum setting_type type;
	size_t offset, size; /* within the section's struct */
	const char *fallback; /* the default, as it would be written */
	double least, most;
	const char *unit;
	const char *const *choices; /* ends with NULL */
	const char *help;
};

#define SETTING_AT(type_, struct_, member) \
	.type = (type_), .offset = offsetof(struct_, member), .size = sizeof(((struct_ *)0)->member)

/* Rows. A file defines SECTION as the struct that the rows fill. */
#define FLAG(key, member, default_, help_)                                            \
	{                                                                             \
		key, SETTING_AT(SETTING_FLAG, SECTION, member), .fallback = default_, \
								.help = help_         \
	}
#define TEXT(key, member, default_, help_)                                            \
	{                                                                             \
		key, SETTING_AT(SETTING_TEXT, SECTION, member), .fallback = default_, \
								.help = help_         \
	}
#define CHOICE(key, member, default_, choices_, help_)                           \
	{                                                                        \
		key, SETTING_AT(SETTING_CHOICE, SECTION, member),                \
			.fallback = default_, .choices = choices_, .help = help_ \
	}
#define LANGUAGE(key, member, default_, help_)                                            \
	{                                                                                 \
		key, SETTING_AT(SETTING_LANGUAGE, SECTION, member), .fallback = default_, \
								    .help = help_         \
	}
#define RANGE(type_, key, member, default_, least_, most_, unit_, help_)                        \
	{                                                                                       \
		key, SETTING_AT(type_, SECTION, member), .fallback = default_, .least = least_, \
							 .most = most_, .unit = unit_,          \
							 .help = help_                          \
	}
#define INTEGER(...) RANGE(SETTING_INTEGER, __VA_ARGS__)
#define NUMBER(...) RANGE(SETTING_NUMBER, __VA_ARGS__)

/* Lists of settings and of sections end with an empty row. */
struct section {
	const char *name;
	size_t offset, size; /* of its first copy within struct settings */
	size_t copies; /* [Name], [Name2], [Name3]... */
	const struct setting *settings;
	const char *help;
};

#define SECTION_AT(member) \
	offsetof(struct settings, member), sizeof(((struct settings *)0)->member), 1
#define SECTIONS_AT(array)                                                          \
	offsetof(struct settings, array), sizeof(((struct settings *)0)->array[0]), \
		ARRAY_SIZE(((struct settings *)0)->array)

#define SETTING_NAME_SIZE 48
#define SETTING_VALUE_SIZE 256

/* One setting of one copy of a section. */
struct setting_place {
	const struct section *section;
	size_t copy;
	const struct setting *setting;
	char name[SETTING_NAME_SIZE]; /* "Input2.Channels" */
	size_t list; /* for setting_next() */
};

/* Walks every setting, from a zeroed place. */
bool setting_next(struct setting_place *place);
/* Letter case does not matter. */
int setting_find(const char *name, struct setting_place *place, struct error *error);

struct settings;
int setting_parse(const struct setting_place *place, const char *value, struct settings *settings,
		  struct error *error);
void setting_format(const struct setting_place *place, const struct settings *settings,
		    char value[SETTING_VALUE_SIZE]);
/* What it accepts, such as "a number from 1 to 10" or "yes or no". */
void setting_describe_values(const struct setting *setting, char *text, size_t size);
