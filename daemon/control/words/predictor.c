// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/words/predictor.h"

#include "base/text.h"

#define MAX_COUNT 1000000

/* A source of evidence adds weight * matches / (chances + doubt) to a word's score. */
struct evidence {
	float weight, doubt;
};

#define COMMON_WEIGHT 0.3f
static const struct evidence after_one_word = { 0.6f, 4 };
static const struct evidence after_two_words = { 0.6f, 2 };
static const struct evidence own_anywhere = { 0.3f, 500 };
static const struct evidence own_after_word = { 0.8f, 8 };

struct context {
	uint32_t earlier, before;
	char prefix[WORD_SIZE];
	bool in_word;
};

const char *predictor_spelling(const struct predictor *predictor, uint32_t word)
{
	if (word == SENTENCE_START)
		return ".";
	if (word == WORD_UNKNOWN)
		return "";
	if (word < predictor->lexicon.count)
		return lexicon_spelling(&predictor->lexicon, word);
	return predictor->own_words[word - predictor->lexicon.count];
}

static uint32_t find_word(const struct predictor *predictor, const char *spelling)
{
	uint32_t word = lexicon_find(&predictor->lexicon, spelling);

	for (uint32_t i = 0; word == WORD_UNKNOWN && i < predictor->own_count; i++) {
		if (word_compare(predictor->own_words[i], spelling) == 0)
			word = predictor->lexicon.count + i;
	}
	return word;
}

static struct context read_context(const struct predictor *predictor, const char *text)
{
	struct context context = {};
	char words[2][WORD_SIZE] = { "", "." };
	bool new_sentence = false;

	for (;;) {
		context.in_word = word_next(&text, context.prefix, &new_sentence);
		if (new_sentence) {
			TEXT_COPY(words[0], "");
			TEXT_COPY(words[1], ".");
			new_sentence = false;
		}
		if (!*text)
			break;
		memcpy(words[0], words[1], WORD_SIZE);
		memcpy(words[1], context.prefix, WORD_SIZE);
	}
	context.earlier = streq(words[0], ".") ? SENTENCE_START : find_word(predictor, words[0]);
	context.before = streq(words[1], ".") ? SENTENCE_START : find_word(predictor, words[1]);
	return context;
}

/* With @earlier as WORD_UNKNOWN, only @before has to match. */
static void score_examples(struct predictor *predictor, uint32_t earlier, uint32_t before,
			   struct evidence evidence)
{
	const uint32_t *words = predictor->examples;
	float gain = 0, chances = 0;

	for (int pass = 0; pass < 2; pass++) {
		for (size_t i = 1; i < predictor->example_length; i++) {
			if (words[i - 1] != before || words[i] >= SENTENCE_START ||
			    (earlier != WORD_UNKNOWN && (i < 2 || words[i - 2] != earlier)))
				continue;
			predictor->scores[words[i]] += gain;
			chances++;
		}
		gain = evidence.weight / (chances + evidence.doubt);
	}
}

static void score_pairs(struct predictor *predictor, uint32_t before, struct evidence evidence)
{
	float gain = 0, chances = 0;

	for (int pass = 0; pass < 2; pass++) {
		for (size_t i = 0; i < predictor->pair_count; i++) {
			const struct word_pair *pair = &predictor->pairs[i];

			if (before != WORD_UNKNOWN && pair->before != before)
				continue;
			predictor->scores[pair->word] += gain * pair->count;
			chances += pair->count;
		}
		gain = evidence.weight / (chances + evidence.doubt);
	}
}

static void score(struct predictor *predictor, const struct context *context)
{
	memset(predictor->scores, 0,
	       (predictor->lexicon.count + predictor->own_count) * sizeof(float));
	score_pairs(predictor, WORD_UNKNOWN, own_anywhere);
	if (context->before == WORD_UNKNOWN)
		return;
	score_pairs(predictor, context->before, own_after_word);
	score_examples(predictor, WORD_UNKNOWN, context->before, after_one_word);
	if (context->earlier != WORD_UNKNOWN)
		score_examples(predictor, context->earlier, context->before, after_two_words);
}

struct ranking {
	size_t count, wanted;
	const char *typed;
	struct {
		const char *spelling;
		float score;
	} best[MAX_SUGGESTIONS + 1];
};

static void rank(struct ranking *ranking, const char *spelling, float score)
{
	size_t at = ranking->count;

	if (score <= ranking->best[ranking->wanted - 1].score || streq(spelling, ranking->typed))
		return;
	for (; at > 0 && ranking->best[at - 1].score < score; at--)
		ranking->best[at] = ranking->best[at - 1];
	ranking->best[at].spelling = spelling;
	ranking->best[at].score = score;
	ranking->count = MIN(ranking->count + 1, ranking->wanted);
}

void predictor_suggest(struct predictor *predictor, const char *text, size_t wanted,
		       struct suggestions *suggestions)
{
	const struct lexicon *lexicon = &predictor->lexicon;
	struct context context = read_context(predictor, text);
	struct ranking ranking = { .wanted = MIN(wanted, MAX_SUGGESTIONS), .typed = context.prefix };
	const char *rest = context.prefix;
	int32_t initial = utf8_next(&rest);
	uint32_t first, end;

	suggestions->count = 0;
	if (!wanted || !lexicon->count || (context.in_word && !initial))
		return;

	score(predictor, &context);
	lexicon_range(lexicon, context.prefix, &first, &end);
	for (uint32_t word = first; word < end; word++)
		rank(&ranking, lexicon_spelling(lexicon, word),
		     predictor->scores[word] + COMMON_WEIGHT * lexicon->entries[word].share);
	for (uint32_t i = 0; i < predictor->own_count; i++) {
		if (word_compare_prefix(predictor->own_words[i], context.prefix) == 0)
			rank(&ranking, predictor->own_words[i],
			     predictor->scores[lexicon->count + i]);
	}

	for (size_t i = 0; i < ranking.count; i++) {
		TEXT_COPY(suggestions->words[i], ranking.best[i].spelling);
		if (letter_lower(initial) != initial)
			word_capitalise(suggestions->words[i]);
	}
	suggestions->count = ranking.count;
}

static void remove_pair(struct predictor *predictor, size_t at)
{
	struct word_pair *pair = &predictor->pairs[at];

	memmove(pair, pair + 1, (--predictor->pair_count - at) * sizeof(*pair));
}

/* Frees the place of the person's word that was used longest ago. */
static uint32_t evict_own_word(struct predictor *predictor)
{
	uint16_t last_used[MAX_OWN_WORDS] = {};
	uint32_t base = predictor->lexicon.count, oldest = 0;
	size_t kept = 0;

	for (size_t i = 0; i < predictor->pair_count; i++) {
		if (predictor->pairs[i].word >= base)
			last_used[predictor->pairs[i].word - base] = i + 1;
	}
	for (uint32_t i = 1; i < MAX_OWN_WORDS; i++) {
		if (last_used[i] < last_used[oldest])
			oldest = i;
	}
	for (size_t i = 0; i < predictor->pair_count; i++) {
		struct word_pair pair = predictor->pairs[i];

		if (pair.before == base + oldest)
			pair.before = WORD_UNKNOWN;
		if (pair.word != base + oldest)
			predictor->pairs[kept++] = pair;
	}
	predictor->pair_count = kept;
	return oldest;
}

static uint32_t find_or_add_word(struct predictor *predictor, const char *spelling)
{
	uint32_t word = find_word(predictor, spelling), place;

	if (word != WORD_UNKNOWN)
		return word;
	place = predictor->own_count < MAX_OWN_WORDS ? predictor->own_count++ :
						       evict_own_word(predictor);
	TEXT_COPY(predictor->own_words[place], spelling);
	return predictor->lexicon.count + place;
}

static void add_pair(struct predictor *predictor, struct word_pair pair)
{
	if (predictor->pair_count == MAX_PAIRS)
		remove_pair(predictor, 0);
	pair.count = MIN(pair.count, MAX_COUNT);
	predictor->pairs[predictor->pair_count++] = pair;
}

void predictor_learn(struct predictor *predictor, const char *text)
{
	struct context context = read_context(predictor, text);
	struct word_pair pair = { .before = context.before, .count = 1 };

	if (!*context.prefix || !predictor->lexicon.count)
		return;
	pair.word = find_or_add_word(predictor, context.prefix);
	for (size_t i = 0; i < predictor->pair_count; i++) {
		if (predictor->pairs[i].word == pair.word &&
		    predictor->pairs[i].before == pair.before) {
			pair.count += predictor->pairs[i].count;
			remove_pair(predictor, i);
			break;
		}
	}
	add_pair(predictor, pair);
	predictor->changed = true;
}

void predictor_restore(struct predictor *predictor, const char *before, const char *word,
		       uint32_t count)
{
	struct word_pair pair = { .before = WORD_UNKNOWN, .count = count };

	if (*before)
		pair.before = streq(before, ".") ? SENTENCE_START :
						   find_or_add_word(predictor, before);
	pair.word = find_or_add_word(predictor, word);
	add_pair(predictor, pair);
}

void predictor_forget(struct predictor *predictor)
{
	explicit_bzero(predictor->own_words, sizeof(predictor->own_words));
	explicit_bzero(predictor->pairs, sizeof(predictor->pairs));
	predictor->own_count = 0;
	predictor->pair_count = 0;
	predictor->changed = true;
}
