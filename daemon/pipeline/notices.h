/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What the daemon tells the person about its own faults. */

#include "config/sections/general.h"

enum notice {
	NOTICE_NO_SIGNAL,
	NOTICE_NO_OUTPUT,
	NOTICE_CANNOT_SAVE,
	NOTICE_LAST_GOOD_SETTINGS,
	NOTICE_NO_PROFILE,
	NOTICE_NO_CATALOGUE,
	NOTICE_NO_LAYOUT,
	NOTICE_NO_DICTIONARY,
	NOTICE_NO_MORSE_TABLE,
	NOTICE_NO_BOARD,
	NOTICE_NO_MODEL,
	NOTICE_FILE_BACK,
	NOTICE_DAMAGED_FILE,
	NOTICE_RESTARTED,
	NOTICE_BUS_LOST,
	NOTICE_DISPLAY_STOPPED,
	NOTICE_DISPLAY_BACK,
	NOTICE_COUNT,
};

/* In the person's language. */
const char *notice_text(enum notice notice, const struct general_settings *settings);
