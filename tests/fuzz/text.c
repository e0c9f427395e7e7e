// SPDX-License-Identifier: GPL-2.0-or-later
#include "fuzz/recording.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct recording_options with_flags = { .rate = 250, .unit = "uV" };

	read_recording(fuzz_file(data, size), size % 2 ? with_flags : (struct recording_options){});
	return 0;
}
