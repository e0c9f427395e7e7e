/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What help must know of the modes, to tell a call from ordinary work that looks like one. */

#include <stdbool.h>

struct doings {
	bool muted;
	bool in_menu, help_is_lit;
	double menu_opened_at; /* the main menu, last */
	double routine_at; /* the last press that erased, or stepped along a row */
};
