/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What the person and the carer hear and read follows General.Language, not the locale, and
 * stands in both languages where it is used. Messages for engineers are in English.
 */

enum language {
	LANGUAGE_ENGLISH,
	LANGUAGE_SPANISH,
};

static inline const char *translate(enum language language, const char *english,
				    const char *spanish)
{
	return language == LANGUAGE_SPANISH ? spanish : english;
}

static inline const char *language_code(enum language language)
{
	return translate(language, "en", "es");
}
