/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

struct help_settings {
	bool run;
};

extern const struct section help_sections[];
