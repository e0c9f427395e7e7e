/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/sections/input.h"

struct control_settings {
	char main_switch[CONTROL_NAME_SIZE];
	bool hold;
};

extern const struct section control_sections[];
