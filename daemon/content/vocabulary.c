// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/vocabulary.h"

#include "base/alloc.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text-file.h"
#include "base/text.h"

#define ONBOARD_MODELS "/usr/share/onboard/models/"
#define MAX_BYTES (4 << 20)
#define MAX_WORDS 200000

/* The dictionary is an encyclopaedia's, so everyday words get most of the weight. */
#define DICTIONARY_SHARE 0.2
#define LIST_SHARE 0.35
#define SENTENCES_SHARE 0.45
#define NAME_DISCOUNT 0.2
/* Flattens the head of the list's Zipf curve; the sentences know the commonest words. */
#define RANK_OFFSET 100

struct builder {
	struct lexicon lexicon;
	size_t spelling_bytes;
	uint32_t first; /* of the file being read */
	bool in_counts;
	/* The sentences, as offsets of spellings until the lexicon is sorted. */
	uint32_t *examples;
	size_t example_length;
};

static uint32_t add_word(struct builder *builder, const char *word, double weight)
{
	struct lexicon *lexicon = &builder->lexicon;
	uint32_t offset = builder->spelling_bytes;

	builder->spelling_bytes += strlen(word) + 1;
	memcpy(lexicon->spellings + offset, word, builder->spelling_bytes - offset);
	lexicon->entries[lexicon->count++] = (struct lexicon_entry){ offset, weight };
	return offset;
}

static bool is_full(const struct builder *builder)
{
	return builder->lexicon.count == MAX_WORDS ||
	       builder->spelling_bytes + WORD_SIZE > MAX_BYTES;
}

/* "\1-grams:" is followed by lines of "count word". Its pairs are mostly names, and unused. */
static void read_count(struct builder *builder, const char *line)
{
	char word[WORD_SIZE], *end;
	bool ignored;
	unsigned long count;

	if (*line == '\\')
		builder->in_counts = text_after(line, "\\1-grams:");
	count = strtoul(line, &end, 10);
	if (!builder->in_counts || !count || *end != ' ')
		return;
	line = ++end;
	/* Single letters and abbreviations in capitals would only take up places. */
	if (!word_next(&line, word, &ignored) || !streq(word, end) || !word[0] || !word[1] ||
	    letter_lower(word[1]) != word[1])
		return;
	add_word(builder, word, count * (letter_lower(word[0]) == word[0] ? 1 : NAME_DISCOUNT));
}

static void read_list(struct builder *builder, const char *line)
{
	char word[WORD_SIZE];
	bool ignored;

	while (!is_full(builder) && word_next(&line, word, &ignored)) {
		if (*word)
			add_word(builder, word,
				 1.0 / (builder->lexicon.count - builder->first + RANK_OFFSET));
	}
}

static void add_example(struct builder *builder, uint32_t word)
{
	GROW(builder->examples, builder->example_length);
	builder->examples[builder->example_length++] = word;
}

static void read_sentences(struct builder *builder, const char *line)
{
	char word[WORD_SIZE];
	bool new_sentence = true;

	while (!is_full(builder) && word_next(&line, word, &new_sentence)) {
		if (!*word)
			continue;
		if (new_sentence)
			add_example(builder, SENTENCE_START);
		new_sentence = false;
		add_example(builder, add_word(builder, word, 1));
	}
}

static int read_file(struct builder *builder, const char *path,
		     void (*read_line)(struct builder *builder, const char *line), double share,
		     struct error *error)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	struct lexicon *lexicon = &builder->lexicon;
	double total = 0;
	char *line;
	int r = text_file_open(path, MAX_BYTES, &file, error);

	if (r < 0)
		return r;
	builder->first = lexicon->count;
	while ((r = text_file_next(file, &line, error)) > 0) {
		if (*line != '#')
			read_line(builder, text_trim(line));
		if (is_full(builder))
			return text_file_fail(
				file, error,
				"more than %d words or %d MiB in all. Use a smaller file.",
				MAX_WORDS - 1, MAX_BYTES >> 20);
	}
	if (r < 0)
		return r;
	if (lexicon->count == builder->first)
		return fail(error, EINVAL,
			    "%s: no words were found in it. See the manual for its form.", path);

	for (uint32_t i = builder->first; i < lexicon->count; i++)
		total += lexicon->entries[i].share;
	for (uint32_t i = builder->first; i < lexicon->count; i++)
		lexicon->entries[i].share *= share / total;
	return 0;
}

static int read_shipped(struct builder *builder, const char *kind, const struct language *language,
			void (*read_line)(struct builder *builder, const char *line), double share,
			struct error *error)
{
	_cleanup_(freep) char *name = xasprintf("%s-%s", kind, language_code(language));
	_cleanup_(freep) char *english = xasprintf("%s-%s", kind, language_code(LANGUAGE_ENGLISH));
	_cleanup_(freep) char *path =
		find_named_file("words", name, ".txt") ?: find_named_file("words", english, ".txt");

	if (!path)
		return fail(error, ENOENT, "words/%s.txt is not in %s. Install bioinput again.",
			    name, data_directory());
	return read_file(builder, path, read_line, share, error);
}

/* The catalogue names it, and nothing in a catalogue may keep the keyboard from loading. */
static void read_default_dictionary(struct builder *builder, const struct language *language)
{
	/* TRANSLATORS: the name of a file in /usr/share/onboard/models, without its ".lm". */
	const char *name = translate(language, NC_("dictionary for prediction", "en_US"));
	_cleanup_(freep) char *path = xasprintf(ONBOARD_MODELS "%s.lm", name);
	uint32_t count = builder->lexicon.count;
	struct error error;

	if (access(path, F_OK) < 0) {
		log_warning("%s is missing, so only everyday words are predicted. Install "
			    "onboard-data.",
			    path);
	} else if (read_file(builder, path, read_count, DICTIONARY_SHARE, &error) < 0) {
		log_warning("%s Only everyday words are predicted.", error.message);
		builder->lexicon.count = count;
	}
}

static int read_dictionary(struct builder *builder, const struct settings *settings,
			   struct error *error)
{
	const char *path = settings->control.typing.dictionary;
	int r = 0;

	if (!*path)
		read_default_dictionary(builder, settings->general.language);
	else if (!strcaseeq(path, "none"))
		r = read_file(builder, path, read_count, DICTIONARY_SHARE, error);
	return r < 0 ? fail_at(error, r, "Typing.Dictionary") : 0;
}

/* The commonest spelling of a word comes first. */
static int compare_entries(const void *first, const void *second, void *spellings)
{
	const struct lexicon_entry *a = first, *b = second;

	return word_compare((char *)spellings + a->offset, (char *)spellings + b->offset) ?:
		       (a->share < b->share) - (a->share > b->share);
}

static void sort_and_merge(struct lexicon *lexicon)
{
	uint32_t kept = 0;

	qsort_r(lexicon->entries, lexicon->count, sizeof(*lexicon->entries), compare_entries,
		lexicon->spellings);
	for (uint32_t i = 0; i < lexicon->count; i++) {
		if (kept && word_compare(lexicon_spelling(lexicon, kept - 1),
					 lexicon_spelling(lexicon, i)) == 0)
			lexicon->entries[kept - 1].share += lexicon->entries[i].share;
		else
			lexicon->entries[kept++] = lexicon->entries[i];
	}
	lexicon->count = kept;
}

int vocabulary_load(const struct settings *settings, struct pool *pool, struct predictor *predictor,
		    struct error *error)
{
	const struct language *language = settings->general.language;
	/* Pages that are never written to take no memory, and what is left is given back. */
	struct builder builder = { .lexicon = { xreallocarray(NULL, MAX_BYTES, 1),
						xreallocarray(NULL, MAX_WORDS,
							      sizeof(struct lexicon_entry)) } };
	struct lexicon *lexicon = &builder.lexicon;
	int r = read_shipped(&builder, "sentences", language, read_sentences, SENTENCES_SHARE,
			     error);

	if (r >= 0)
		r = read_shipped(&builder, "common", language, read_list, LIST_SHARE, error);
	if (r >= 0)
		r = read_dictionary(&builder, settings, error);
	sort_and_merge(lexicon);
	lexicon->spellings =
		pool_keep(pool, xreallocarray(lexicon->spellings, builder.spelling_bytes + 1, 1));
	lexicon->entries = pool_keep(pool, xreallocarray(lexicon->entries, lexicon->count + 1,
							 sizeof(*lexicon->entries)));
	pool_keep(pool, builder.examples);
	if (r < 0)
		return r;

	for (size_t i = 0; i < builder.example_length; i++) {
		uint32_t *word = &builder.examples[i];

		if (*word != SENTENCE_START)
			*word = lexicon_find(lexicon, lexicon->spellings + *word);
	}
	predictor->lexicon = *lexicon;
	predictor->examples = builder.examples;
	predictor->example_length = builder.example_length;
	predictor->scores = pool_keep(pool, new0(float, lexicon->count + MAX_OWN_WORDS));
	return 0;
}
