// SPDX-License-Identifier: GPL-2.0-or-later
#include "fuzz/recording.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	/* The rest would go to the text reader, which has its own fuzzer. */
	if (size < 256 || (memcmp(data, "0       ", 8) != 0 && memcmp(data + 1, "BIOSEMI", 7) != 0))
		return -1;
	read_recording(fuzz_file(data, size), (struct recording_options){});
	return 0;
}
