/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The messages of a gettext .po file. libc's gettext() serves one language to a whole process,
 * allocates as it looks up, and needs a system locale, so it cannot be used here.
 */

#include "base/error.h"

/* Several times what a complete one needs: 75 KiB, 600 messages, 300 bytes for the longest. */
#define CATALOGUE_MAX_BYTES (1 << 20)
#define CATALOGUE_MAX_MESSAGES 8192
#define CATALOGUE_MAX_TEXT 1000

/* Between a message's context and its English, as in gettext's own files. */
#define CONTEXT_END "\004"

struct catalogue {
	size_t count;
	struct catalogue_message {
		char *original; /* the English, after its context if it has one */
		char *translation;
	} * messages; /* sorted by @original */
};

/*
 * Fills an empty catalogue. Fuzzy and untranslated messages are left out. So are damaged ones, and
 * those whose printf conversions differ from the original's: then it fails with the first fault,
 * and @catalogue still holds all the rest.
 */
int catalogue_read(const char *path, struct catalogue *catalogue, struct error *error);
void catalogue_clear(struct catalogue *catalogue);

/* NULL if there is none. */
const char *catalogue_find(const struct catalogue *catalogue, const char *original);
