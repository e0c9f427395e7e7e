// SPDX-License-Identifier: GPL-2.0-or-later
#include "fuzz/fuzz.h"

#include "content/content.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct error error;

	content_check_board(fuzz_file(data, size), &error);
	return 0;
}
