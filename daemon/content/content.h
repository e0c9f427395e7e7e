/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Loads what modes work from: boards, Morse tables, word counts and the person's own words. */

#include "config/settings.h"

/* In the state directory. */
#define LEARNED_WORDS_FILE "words.txt"

struct content;

/* With @personal, also reads the person's learned words; damage there is no failure. */
int content_load(const struct settings *settings, bool personal, struct content **ret,
		 struct error *error);
void content_free(struct content *content);
DEFINE_CLEANUP(struct content *, content_free)

/* The text for LEARNED_WORDS_FILE if it has changed since the last call, else NULL. Free it. */
char *content_take_learned_words(struct content *content);
/* Takes such a text in place of what the file held. */
void content_set_learned_words(struct content *content, const char *text);
void content_forget_words(struct content *content);

/* Whether @path loads as a board. */
int content_check_board(const char *path, struct error *error);
