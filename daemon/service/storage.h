/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Writes the state directory, off the loop, which never waits for it. What the disk refuses is
 * kept in memory, and written when it takes it again.
 */

#include "service/daemon.h"
#include "service/worker.h"

int storage_new(struct daemon *daemon, struct storage **ret);
void storage_free(struct storage *storage);
void storage_tick(struct storage *storage, double now);
/* Writes whatever is still to be written, and waits for it. */
void storage_finish(struct storage *storage);

/*
 * Replaces a file, and takes @text. @name must be static. A @call is answered when the file is on
 * disk. With @keep_old, the file that was there is first renamed to "NAME.refused".
 */
void storage_save(struct storage *storage, const char *name, char *text, bool keep_old,
		  sd_bus_message *call);
/* What a file should hold while the disk has an older version; otherwise NULL. */
const char *storage_unsaved(const struct storage *storage, const char *name);
void storage_submit(struct storage *storage, struct job *job);

/* Starts to save the learned words, if they have changed. */
void storage_save_words(struct storage *storage);
void storage_forget_words(struct storage *storage, sd_bus_message *call);
/* Adds to the person's saved text. Safe on the path from frame to event. */
void storage_note_text(struct storage *storage, const char *text);
