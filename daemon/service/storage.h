/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Writes the state directory, off the loop, which never waits for it. What the disk refuses is
 * kept in memory, and written when it takes it again.
 */

#include "base/state-files.h"
#include "service/completion.h"
#include "service/problems.h"
#include "service/worker.h"

struct storage;

int storage_new(sd_event *loop, struct problems *problems, struct storage **ret);
/* Call storage_flush() first. */
void storage_free(struct storage *storage);
void storage_tick(struct storage *storage, double now);
/* Tries once more to write whatever is unsaved, and waits for it. */
void storage_flush(struct storage *storage);

/*
 * Replaces a file, and takes @text. @name must be static. @completion follows the first try. With
 * @keep_old, the file that was there is first renamed to "NAME.refused".
 */
void storage_save(struct storage *storage, const char *name, char *text, bool keep_old,
		  struct completion completion);
/* Adds to the end of a file, likewise. */
void storage_append(struct storage *storage, const char *name, char *text);
/* Other work for the disk, in order with the saves. */
void storage_submit(struct storage *storage, struct job *job);

/* For reading the files as they were last replaced, whether or not the disk has that yet. */
const struct state_files *storage_files(const struct storage *storage);
