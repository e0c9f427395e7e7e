// SPDX-License-Identifier: GPL-2.0-or-later
/* Morse tables, and the other small text files: learned words and label files. */

#include "fuzz/recording.h"

#include "base/alloc.h"
#include "content/learned-words.h"
#include "content/morse-table.h"

static const char *words;

static const char *unsaved_words(const struct state_files *files, const char *name)
{
	return words;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	_cleanup_(freep) struct predictor *predictor = new0(struct predictor, 1);
	_cleanup_(pool_clear) struct pool pool = {};
	struct morse_table keys = {}, mouse = {};
	const char *path = fuzz_file(data, size);
	_cleanup_(freep) char *scripted =
		xasprintf("generator:channels=2,rate=100,seconds=1,script=%s", path);
	_cleanup_(freep) char *text = memcpy(new0(char, size + 1), data, size);
	struct error error;

	morse_tables_load(path, &pool, &keys, &mouse, &error);
	words = text;
	learned_words_load(&(struct state_files){ unsaved_words }, predictor);
	free(learned_words_to_text(predictor));
	read_recording(scripted, (struct recording_options){});
	return 0;
}
