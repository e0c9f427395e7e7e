// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

#define SECTION struct control_settings
static const struct setting control[] = {
	TEXT("Switch", main_switch, "input1", "The person's main switch."),
	FLAG("Hold", hold, "no", "Hold the button while the switch is on."),
	{},
};

const struct section control_sections[] = {
	{ "Control", SECTION_AT(control), control, "What the inputs do." },
	{},
};
