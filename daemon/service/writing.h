/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Stores what comes of the person's writing: learned words, and the text that they save. */

#include "pipeline/pipeline.h"
#include "service/storage.h"

struct writing;

struct writing *writing_new(struct pipeline *pipeline, struct storage *storage);
void writing_free(struct writing *writing);
void writing_tick(struct writing *writing, double now);
/* Hands whatever has changed to the storage now. */
void writing_save(struct writing *writing);

/* Adds to the person's saved text. Safe on the path from frame to event. */
void writing_add_text(struct writing *writing, const char *text);
void writing_forget_words(struct writing *writing, struct completion completion);
