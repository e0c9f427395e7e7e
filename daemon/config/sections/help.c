// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

#define SECTION struct help_settings
static const struct setting help[] = {
	FLAG("Run", run, "yes",
	     "A long run of quick presses calls for help. Turn it off for games; a long hold and "
	     "then a press still calls."),
	{},
};

const struct section help_sections[] = {
	{ "Help", SECTION_AT(help), help, "Calling for help." },
	{},
};
