// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

#define SECTION struct overlay_settings
static const struct setting overlay[] = {
	NUMBER("Scale", scale, "1", 0.5, 3, NULL, "Makes everything larger or smaller."),
	{},
};

const struct section overlay_sections[] = {
	{ "Overlay", SECTION_AT(overlay), overlay, "What the person sees." },
	{},
};
