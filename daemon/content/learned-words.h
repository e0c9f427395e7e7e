/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The person's words on disk: a line "bioinput-words 1", and then lines of
 * "count<TAB>word before<TAB>word", the least lately used first.
 */

#include "control/words/predictor.h"

/* Passes over damage. False if the file must be left alone: unreadable, or of a later version. */
bool learned_words_load(const char *path, struct predictor *predictor);
/* The caller frees it. */
char *learned_words_to_text(const struct predictor *predictor);
/* Replaces the predictor's own words with those of such a text. */
void learned_words_from_text(const char *text, struct predictor *predictor);
