// SPDX-License-Identifier: GPL-2.0-or-later
/* Morse tables, and the other small text files: learned words, word counts and label files. */

#include "fuzz/recording.h"

#include "base/alloc.h"
#include "base/text.h"
#include "content/learned-words.h"
#include "content/morse-table.h"
#include "content/vocabulary.h"

static void load_counts(const char *path, struct pool *pool, struct predictor *predictor)
{
	struct settings settings = {};
	struct error error;

	TEXT_COPY(settings.control.typing.dictionary, path);
	vocabulary_load(&settings, pool, predictor, &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	_cleanup_(freep) struct predictor *predictor = new0(struct predictor, 1);
	_cleanup_(pool_clear) struct pool pool = {};
	struct morse_table keys = {}, mouse = {};
	const char *path = fuzz_file(data, size);
	_cleanup_(freep) char *scripted =
		xasprintf("generator:channels=2,rate=100,seconds=1,script=%s", path);
	struct error error;

	morse_tables_load(path, &pool, &keys, &mouse, &error);
	/* This loads the shipped words too, which is slow. */
	if (size && *data == '\\')
		load_counts(path, &pool, predictor);
	learned_words_load(path, predictor);
	free(learned_words_to_text(predictor));
	read_recording(scripted, (struct recording_options){});
	return 0;
}
