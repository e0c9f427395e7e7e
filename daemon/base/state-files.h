/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Reads the state directory, where a file's latest text may still be waiting for the disk. */

#include "base/text-file.h"

struct state_files {
	/* What @name should hold while the disk has an older version; otherwise NULL. */
	const char *(*unsaved)(const struct state_files *files, const char *name);
};

/* For programs that save nothing. */
extern const struct state_files state_files_on_disk;

/* As text_file_open(). Read it to its end before anything is saved. */
int state_file_open(const struct state_files *files, const char *name, size_t max_bytes,
		    struct text_file **ret, struct error *error);
