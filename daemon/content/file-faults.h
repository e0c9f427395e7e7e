/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The files that settings name, and which of them the person has to do without. */

#include "base/text.h"
#include "config/sections/input.h"

enum file_use {
	FILE_KEYBOARD,
	FILE_PHRASES,
	FILE_OWN_BOARD,
	FILE_MORSE,
	FILE_WORDS,
	FILE_MODEL, /* the first input's; the others follow */
	FILE_USE_COUNT = FILE_MODEL + MAX_INPUTS,
};

/* Zeroed, it puts up with nothing. */
struct file_faults {
	bool accept_new;
	struct error of[FILE_USE_COUNT]; /* an empty message is no fault */
};

/*
 * Notes the @result of loading a file. Returns it, or 0 for a fault that is put up with: one that
 * was there already, or any with @accept_new. The caller then uses something else in its place.
 */
static inline int file_faults_note(struct file_faults *faults, enum file_use use, int result,
				   const struct error *error)
{
	if (result < 0 && !faults->accept_new && !streq(faults->of[use].message, error->message))
		return result;
	TEXT_COPY(faults->of[use].message, result < 0 ? error->message : "");
	return 0;
}
