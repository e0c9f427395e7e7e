/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Words in the Latin alphabet, whatever the locale. */

#include "base/macro.h"

#define WORD_SIZE 32

/* Apostrophes count, since they are inside words. */
bool is_letter(int32_t character);
int32_t letter_upper(int32_t character);
int32_t letter_lower(int32_t character);
/* Keeps the length in bytes. */
void word_capitalise(char *word);

/* Orders words without regard to case or accents. It is 0 if @word starts with @prefix. */
int word_compare_prefix(const char *word, const char *prefix);
/* The same order, with accents breaking ties. It is 0 if they differ only in case. */
int word_compare(const char *a, const char *b);

/*
 * Copies the next word of @text and passes it; false at the end. A word that does not fit comes
 * out empty. @new_sentence is set if a sentence ended on the way, and otherwise left alone.
 */
bool word_next(const char **text, char word[WORD_SIZE], bool *new_sentence);
