// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

static const char *const devices[] = { "uinput", "gadget", "none", NULL };

#define SECTION struct output_settings
static const struct setting output[] = {
	CHOICE("Device", device, "uinput", devices, "Where pointer and key events go."),
	{},
};
#undef SECTION

#define SECTION struct sound_settings
static const struct setting sound[] = {
	FLAG("Enabled", enabled, "yes", "Play tones and speech."),
	{},
};

const struct section output_sections[] = {
	{ "Output", SECTION_AT(output), output, "The mouse and keyboard." },
	{ "Sound", SECTION_AT(sound), sound, "Tones, speech and the alarm." },
	{},
};
