// SPDX-License-Identifier: GPL-2.0-or-later
#include "content/learned-words.h"

#include "base/alloc.h"
#include "base/log.h"
#include "base/text.h"

#define MAGIC "bioinput-words "
#define VERSION 1
#define LINE_SIZE (2 * WORD_SIZE + 12)
#define MAX_BYTES (1 << 20)

static bool is_word(const char *text)
{
	const char *rest = text;
	char word[WORD_SIZE];
	bool ignored;

	return word_next(&rest, word, &ignored) && streq(word, text);
}

static bool restore_line(struct predictor *predictor, char *line)
{
	const char *number = strsep(&line, "\t"), *before = strsep(&line, "\t");
	double count;

	if (!line || !text_to_number(number, &count) || count < 1 || count > UINT32_MAX ||
	    !is_word(line) || (*before && !streq(before, ".") && !is_word(before)))
		return false;
	predictor_restore(predictor, before, line, count);
	return true;
}

bool learned_words_load(const struct state_files *files, struct predictor *predictor)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	size_t damaged = 0, restored = 0;
	struct error error;
	char *line;
	int r = state_file_open(files, LEARNED_WORDS_FILE, MAX_BYTES, &file, &error);

	if (r == -ENOENT)
		return true;
	while (r >= 0 && restored < MAX_PAIRS && (r = text_file_next(file, &line, &error)) > 0) {
		const char *version = text_after(line, MAGIC);

		if (version && strtol(version, NULL, 10) > VERSION) {
			log_warning(
				"%s is from a later version. It is left alone, and new words are "
				"not saved.",
				text_file_path(file));
			return false;
		}
		if (version || !*line)
			continue;
		if (text_file_line_was_whole(file) && restore_line(predictor, line))
			restored++;
		else
			damaged++;
	}
	if (r < 0 && r != -EINVAL && r != -EFBIG) {
		log_warning("%s It is left alone, and new words are not saved.", error.message);
		return false;
	}
	if (r < 0)
		log_warning("%s Some learned words are left out.", error.message);
	else if (damaged)
		log_warning("%s: %zu damaged lines are left out.", text_file_path(file), damaged);
	return true;
}

char *learned_words_to_text(const struct predictor *predictor)
{
	char *text = new0(char, (predictor->pair_count + 1) * LINE_SIZE);
	char *end = text + snprintf(text, LINE_SIZE, MAGIC "%d\n", VERSION);

	for (size_t i = 0; i < predictor->pair_count; i++) {
		const struct word_pair *pair = &predictor->pairs[i];

		end += snprintf(end, LINE_SIZE, "%u\t%s\t%s\n", pair->count,
				predictor_spelling(predictor, pair->before),
				predictor_spelling(predictor, pair->word));
	}
	return text;
}
