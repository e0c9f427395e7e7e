// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

static const char *const edges[] = { "bottom", "top", NULL };
static const char *const themes[] = { "dark", "light", NULL };

#define SECTION struct overlay_settings
static const struct setting overlay[] = {
	NUMBER("Scale", scale, "1", 0.5, 2.4, NULL, "Makes everything larger or smaller."),
	CHOICE("Edge", edge, "bottom", edges,
	       "Where boards stand, unless they would cover the pointer there."),
	CHOICE("Theme", theme, "dark", themes, "Light letters on dark, or dark on light."),
	FLAG("Meter", meter, "yes", "Show the effort meter."),
	{},
};

const struct section overlay_sections[] = {
	{ "Overlay", SECTION_AT(overlay), overlay, "What the person sees." },
	{},
};
