/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

struct overlay_settings {
	double scale;
};

extern const struct section overlay_sections[];
