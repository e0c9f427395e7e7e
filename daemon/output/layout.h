/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Which keyboard layout the desktop uses. */

#include "config/settings.h"

#define SYSTEM_KEYBOARD_FILE "/etc/default/keyboard"

struct layout {
	char name[LAYOUT_NAME_SIZE], variant[LAYOUT_NAME_SIZE];
	char model[LAYOUT_NAME_SIZE], options[200];
};

/* The first layout in a file of keyboard(5)'s format; "us" if there is none. */
void layout_read(const char *path, struct layout *layout);
