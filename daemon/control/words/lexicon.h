/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The words of a language and how common each is, in an order where prefixes lie together. */

#include "base/macro.h"

/* A word is known by its position. These two are not positions. */
#define WORD_UNKNOWN UINT32_MAX
#define SENTENCE_START (UINT32_MAX - 1)

struct lexicon_entry {
	uint32_t offset; /* in @spellings */
	float share;
};

struct lexicon {
	char *spellings;
	struct lexicon_entry *entries; /* in the order of word_compare(), no two equal */
	uint32_t count;
};

static inline const char *lexicon_spelling(const struct lexicon *lexicon, uint32_t word)
{
	return lexicon->spellings + lexicon->entries[word].offset;
}

/* Letter case does not matter. */
uint32_t lexicon_find(const struct lexicon *lexicon, const char *spelling);
/* The words from @first up to @end start with @prefix, accents aside. */
void lexicon_range(const struct lexicon *lexicon, const char *prefix, uint32_t *first,
		   uint32_t *end);
