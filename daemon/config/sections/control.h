/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

struct control_settings {
	char main_switch[32];
};

extern const struct section control_sections[];
