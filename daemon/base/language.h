/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What the person and the carer hear and read follows General.Language, not the locale. The source
 * has it in English, and every other language is a file, languages/CODE.po. Messages for engineers
 * stay in English. See docs/languages.md.
 */

#include "base/catalogue.h"

#define LANGUAGE_CODE_SIZE 8 /* "en", or at the longest "ast_ES" */
#define MAX_LANGUAGES 64

/* Once loaded it is never changed or freed, so any thread may keep it. NULL counts as English. */
struct language;

extern const struct language language_english;
#define LANGUAGE_ENGLISH (&language_english)

/* Mark text for xgettext, to be given to translate() later. A context tells two meanings apart. */
#define N_(english) english
#define NC_(context, english) context CONTEXT_END english

/* The English if there is no translation. Never allocates, blocks or reads a file. */
const char *translate(const struct language *language, const char *english)
	__attribute__((format_arg(2), returns_nonnull));

const char *language_code(const struct language *language);
/* In the language itself. */
const char *language_name(const struct language *language);
/* The code as browsers and synthesisers write it: "pt-BR" for "pt_BR". */
void language_tag(const struct language *language, char tag[LANGUAGE_CODE_SIZE]);
const struct catalogue *language_catalogue(const struct language *language);

/*
 * NULL if there is no such language; letter case does not matter. Reads the catalogue if it is new
 * or has changed. A damaged one is logged, and gives what it can.
 */
const struct language *language_find(const char *code);
/* For a language whose catalogue has gone: all its messages are in English. NULL for no code. */
const struct language *language_without_catalogue(const char *code);
/* Why some or all of its catalogue could not be read, or NULL. */
const struct error *language_fault(const struct language *language);
/* For a locale's name, such as "pt_BR.UTF-8": the language of that country, or else the plain one.
 */
const struct language *language_of_locale(const char *locale);

struct languages {
	size_t count;
	const struct language *items[MAX_LANGUAGES];
	const char *codes[MAX_LANGUAGES + 1]; /* ends with NULL */
};

/* English, then the others by their codes. */
void languages_list(struct languages *languages);
