/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include <sys/mman.h>

#include "base/file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The parsers take paths. This one is a file in memory, good until the next call. */
static inline const char *fuzz_file(const uint8_t *data, size_t size)
{
	static char path[32];
	static int fd = -1;

	closep(&fd);
	fd = memfd_create("input", 0);
	if (file_write_all(fd, data, size) < 0)
		abort();
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	return path;
}
