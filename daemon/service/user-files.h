/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The person's models and boards in the state directory: the bus's Store and Fetch. */

#include "service/storage.h"

#define USER_FILE_MAX_BYTES (8 << 20)

struct user_files {
	struct storage *storage;
	/* Loads again the files that are in use. If it fails, the one just stored is taken back. */
	int (*reload)(void *context, struct error *error);
	void *context;
};

/* These complete later, unless they fail at once. @data must last until then. */
int user_files_store(const struct user_files *files, const char *kind, const char *name,
		     const void *data, size_t size, struct completion completion,
		     struct error *error);
/* On success, @deliver comes first, with @completion's context. */
int user_files_fetch(const struct user_files *files, const char *kind, const char *name,
		     void (*deliver)(void *context, const void *data, size_t size),
		     struct completion completion, struct error *error);

/* Puts missing files back from their spare copies. True if there were any. */
bool user_files_restore(void);
/* Puts damaged files aside, and their spare copies in their place. True if there were any. */
bool user_files_mend(void);
