/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Guesses the word being typed from three things: how common words are, what follows the last
 * two words in everyday sentences, and what the person has typed after the last word. Of the
 * person's text it keeps counts of pairs of words, never the sentences.
 */

#include "base/text.h"
#include "control/words/letters.h"
#include "control/words/lexicon.h"

#define MAX_SUGGESTIONS 12
#define MAX_OWN_WORDS 1024
#define MAX_PAIRS 4096

struct word_pair {
	uint32_t before, word;
	uint32_t count;
};

struct predictor {
	struct lexicon lexicon;
	/* Everyday sentences end to end, each after a SENTENCE_START. */
	uint32_t *examples;
	size_t example_length;
	float *scores; /* room for every word, the person's own included */

	/* Words that the lexicon lacks. Their positions follow its own. */
	char own_words[MAX_OWN_WORDS][WORD_SIZE];
	uint32_t own_count;
	struct word_pair pairs[MAX_PAIRS]; /* the least lately used first */
	size_t pair_count;
	bool changed;
};

struct suggestions {
	size_t word_count, letter_count;
	char words[MAX_SUGGESTIONS][WORD_SIZE];
	char letters[MAX_SUGGESTIONS][UTF8_MAX + 1]; /* a space is one too */
};

/*
 * The best @words to finish @text's last word or to follow it, and the best @letters to come next
 * if none of those is right.
 */
void predictor_suggest(struct predictor *predictor, const char *text, size_t words, size_t letters,
		       struct suggestions *suggestions);
/* Learns the word that @text ends with, if it ends with one. */
void predictor_learn(struct predictor *predictor, const char *text);
void predictor_forget(struct predictor *predictor);

/* For stored words. @before is "." at the start of a sentence, and empty if unknown. */
void predictor_restore(struct predictor *predictor, const char *before, const char *word,
		       uint32_t count);
const char *predictor_spelling(const struct predictor *predictor, uint32_t word);
