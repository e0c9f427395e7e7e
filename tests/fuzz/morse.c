// SPDX-License-Identifier: GPL-2.0-or-later
/* Morse tables, and the other small text file that modes load: the learned words. */

#include "fuzz/fuzz.h"

#include "base/alloc.h"
#include "content/learned-words.h"
#include "content/morse-table.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	_cleanup_(freep) struct predictor *predictor = new0(struct predictor, 1);
	_cleanup_(pool_clear) struct pool pool = {};
	struct morse_table keys = {}, mouse = {};
	const char *path = fuzz_file(data, size);
	struct error error;

	morse_tables_load(path, &pool, &keys, &mouse, &error);
	learned_words_load(path, predictor);
	free(learned_words_to_text(predictor));
	return 0;
}
