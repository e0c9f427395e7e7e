// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/words/predictor.h"

#define MAX_COUNT 1000000
#define LATIN_1_SIZE 256
#define OVERLOOKED_SHARE 0.1f

/* A source of evidence adds weight * matches / (chances + doubt) to a word's score. */
struct evidence {
	float weight, doubt;
};

#define COMMON_WEIGHT 0.3f
static const struct evidence after_one_word = { 0.6f, 4 };
static const struct evidence after_two_words = { 0.6f, 2 };
static const struct evidence own_anywhere = { 0.3f, 1500 };
static const struct evidence own_after_word = { 0.8f, 20 };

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

static uint32_t word_count(const struct predictor *predictor)
{
	return predictor->lexicon.count + predictor->own_count;
}

static void score(struct predictor *predictor, const struct context *context)
{
	for (uint32_t word = 0; word < predictor->lexicon.count; word++)
		predictor->scores[word] = COMMON_WEIGHT * predictor->lexicon.entries[word].share;
	memset(predictor->scores + predictor->lexicon.count, 0,
	       predictor->own_count * sizeof(float));

	score_pairs(predictor, WORD_UNKNOWN, own_anywhere);
	if (context->before == WORD_UNKNOWN)
		return;
	score_pairs(predictor, context->before, own_after_word);
	score_examples(predictor, WORD_UNKNOWN, context->before, after_one_word);
	if (context->earlier != WORD_UNKNOWN)
		score_examples(predictor, context->earlier, context->before, after_two_words);
}

/* Walks the words that start with a prefix: a range of the lexicon, and then the person's own. */
struct candidates {
	const char *prefix;
	uint32_t next, end;
};

static struct candidates candidates_for(const struct predictor *predictor, const char *prefix)
{
	struct candidates candidates = { .prefix = prefix };

	lexicon_range(&predictor->lexicon, prefix, &candidates.next, &candidates.end);
	return candidates;
}

static inline uint32_t next_candidate(const struct predictor *predictor,
				      struct candidates *candidates)
{
	if (candidates->next < candidates->end)
		return candidates->next++;
	candidates->next = MAX(candidates->next, predictor->lexicon.count);
	while (candidates->next < word_count(predictor)) {
		uint32_t word = candidates->next++;

		if (word_compare_prefix(predictor_spelling(predictor, word), candidates->prefix) ==
		    0)
			return word;
	}
	return WORD_UNKNOWN;
}

struct ranking {
	size_t count, wanted;
	struct {
		uint32_t item;
		float score;
	} best[MAX_SUGGESTIONS + 1];
};

static inline bool would_rank(const struct ranking *ranking, float score)
{
	return ranking->wanted && score > ranking->best[ranking->wanted - 1].score;
}

static void rank(struct ranking *ranking, uint32_t item, float score)
{
	size_t at = ranking->count;

	for (; at > 0 && ranking->best[at - 1].score < score; at--)
		ranking->best[at] = ranking->best[at - 1];
	ranking->best[at].item = item;
	ranking->best[at].score = score;
	ranking->count = MIN(ranking->count + 1, ranking->wanted);
}

/* If the person goes on spelling, these words were probably wrong, so their scores drop. */
static struct ranking offer_words(struct predictor *predictor, const char *prefix, size_t wanted)
{
	struct candidates candidates = candidates_for(predictor, prefix);
	struct ranking ranking = { .wanted = MIN(wanted, MAX_SUGGESTIONS) };

	for (uint32_t word; (word = next_candidate(predictor, &candidates)) != WORD_UNKNOWN;) {
		if (would_rank(&ranking, predictor->scores[word]) &&
		    !streq(predictor_spelling(predictor, word), prefix))
			rank(&ranking, word, predictor->scores[word]);
	}
	for (size_t i = 0; i < ranking.count; i++)
		predictor->scores[ranking.best[i].item] *= OVERLOOKED_SHARE;
	return ranking;
}

static struct ranking offer_letters(const struct predictor *predictor, const char *prefix,
				    size_t wanted)
{
	struct candidates candidates = candidates_for(predictor, prefix);
	struct ranking ranking = { .wanted = MIN(wanted, MAX_SUGGESTIONS) };
	float scores[LATIN_1_SIZE] = {};

	for (uint32_t word; (word = next_candidate(predictor, &candidates)) != WORD_UNKNOWN;) {
		const char *spelling = predictor_spelling(predictor, word);
		int32_t letter;

		for (const char *typed = prefix; *typed; utf8_next(&typed))
			utf8_next(&spelling);
		letter = letter_lower(utf8_next(&spelling)) ?: ' ';
		if (letter > 0 && letter < LATIN_1_SIZE)
			scores[letter] += predictor->scores[word];
	}
	for (uint32_t letter = 0; letter < LATIN_1_SIZE; letter++) {
		if (would_rank(&ranking, scores[letter]))
			rank(&ranking, letter, scores[letter]);
	}
	return ranking;
}

void predictor_suggest(struct predictor *predictor, const char *text, size_t words, size_t letters,
		       struct suggestions *suggestions)
{
	struct context context = read_context(predictor, text);
	const char *rest = context.prefix;
	int32_t initial = utf8_next(&rest);
	struct ranking ranking;

	*suggestions = (struct suggestions){};
	if (!(words || letters) || !predictor->lexicon.count || (context.in_word && !initial))
		return;

	score(predictor, &context);
	for (rest = context.prefix; *rest; utf8_next(&rest)) {
		char earlier[WORD_SIZE] = "";

		memcpy(earlier, context.prefix, rest - context.prefix);
		offer_words(predictor, earlier, words);
	}

	ranking = offer_words(predictor, context.prefix, words);
	suggestions->word_count = ranking.count;
	for (size_t i = 0; i < ranking.count; i++) {
		TEXT_COPY(suggestions->words[i],
			  predictor_spelling(predictor, ranking.best[i].item));
		if (letter_lower(initial) != initial)
			word_capitalise(suggestions->words[i]);
	}

	ranking = offer_letters(predictor, context.prefix, letters);
	suggestions->letter_count = ranking.count;
	for (size_t i = 0; i < ranking.count; i++)
		utf8_encode(ranking.best[i].item, suggestions->letters[i]);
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
		pair.before =
			streq(before, ".") ? SENTENCE_START : find_or_add_word(predictor, before);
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
