/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

enum overlay_edge {
	OVERLAY_BOTTOM,
	OVERLAY_TOP,
};

enum overlay_theme {
	OVERLAY_DARK,
	OVERLAY_LIGHT,
};

struct overlay_settings {
	double scale;
	enum overlay_edge edge;
	enum overlay_theme theme;
	bool meter;
};

extern const struct section overlay_sections[];
