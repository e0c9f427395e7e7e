/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Loads what modes work from: boards, Morse tables, word counts and the person's own words. */

#include "base/state-files.h"
#include "config/settings.h"
#include "content/file-faults.h"

struct content;

/* Reads the learned words from @personal, unless that is NULL; damage there is no failure. */
int content_load(const struct settings *settings, const struct state_files *personal,
		 struct content **ret, struct error *error);
/* The same, with shipped files in the place of those whose @faults are put up with. */
int content_load_despite(const struct settings *settings, const struct state_files *personal,
			 struct file_faults *faults, struct content **ret, struct error *error);
void content_free(struct content *content);
DEFINE_CLEANUP(struct content *, content_free)

/* The learned words' file if it has changed since the last call, else NULL. Free it. */
char *content_take_learned_words(struct content *content);
void content_forget_words(struct content *content);

/* Whether @path loads as a board. */
int content_check_board(const char *path, struct error *error);
