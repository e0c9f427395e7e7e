/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

struct panel_settings {
	char hosts[200];
};

extern const struct section panel_sections[];
