/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The person's words on disk: a line "bioinput-words 1", and then lines of
 * "count<TAB>word before<TAB>word", the least lately used first.
 */

#include "base/state-files.h"
#include "control/words/predictor.h"

/* In the state directory. */
#define LEARNED_WORDS_FILE "words.txt"

/* Passes over damage. False if the file must be left alone: unreadable, or of a later version. */
bool learned_words_load(const struct state_files *files, struct predictor *predictor);
/* The caller frees it. */
char *learned_words_to_text(const struct predictor *predictor);
