/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/sections/bell.h"
#include "config/sections/control.h"
#include "config/sections/general.h"
#include "config/sections/help.h"
#include "config/sections/input.h"
#include "config/sections/output.h"
#include "config/sections/overlay.h"
#include "config/sections/panel.h"
#include "config/table.h"

/* Plain data with no stray bytes: it may be copied, and compared with SETTINGS_DIFFER(). */
struct settings {
	struct general_settings general;
	struct source_settings source;
	struct input_settings inputs[MAX_INPUTS];
	struct control_settings control;
	struct help_settings help;
	struct output_settings output;
	struct sound_settings sound;
	struct overlay_settings overlay;
	struct panel_settings panel;
	struct bell_settings bell;
	struct mqtt_settings mqtt;
};

#define SETTINGS_DIFFER(a, b, member) \
	(memcmp((const void *)&(a)->member, (const void *)&(b)->member, sizeof((a)->member)) != 0)

void settings_init(struct settings *settings);
/* Sets "Section.Key" from text. */
int settings_set(struct settings *settings, const char *name, const char *value,
		 struct error *error);
