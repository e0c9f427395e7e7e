// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/words/lexicon.h"

#include "control/words/letters.h"

/* The first word for which @compare gives at least @least. */
static uint32_t bisect(const struct lexicon *lexicon, int (*compare)(const char *, const char *),
		       const char *key, int least)
{
	uint32_t low = 0, high = lexicon->count;

	while (low < high) {
		uint32_t middle = low + (high - low) / 2;

		if (compare(lexicon_spelling(lexicon, middle), key) < least)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

uint32_t lexicon_find(const struct lexicon *lexicon, const char *spelling)
{
	uint32_t word = bisect(lexicon, word_compare, spelling, 0);

	if (word < lexicon->count && word_compare(lexicon_spelling(lexicon, word), spelling) == 0)
		return word;
	return WORD_UNKNOWN;
}

void lexicon_range(const struct lexicon *lexicon, const char *prefix, uint32_t *first,
		   uint32_t *end)
{
	*first = bisect(lexicon, word_compare_prefix, prefix, 0);
	*end = bisect(lexicon, word_compare_prefix, prefix, 1);
}
