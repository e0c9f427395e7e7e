// SPDX-License-Identifier: GPL-2.0-or-later
#include "pipeline/notices.h"

static const char *const texts[] = {
	[NOTICE_NO_SIGNAL] = N_("No signal is coming from the electrode board."),
	[NOTICE_NO_OUTPUT] = N_("The mouse and keyboard are not working."),
	[NOTICE_CANNOT_SAVE] = N_("Changes cannot be saved. Everything else works."),
	[NOTICE_LAST_GOOD_SETTINGS] = N_("The settings have a mistake. The last good ones are "
					 "running."),
	[NOTICE_DAMAGED_FILE] = N_("A damaged file was put aside. An earlier one is in use."),
	[NOTICE_RESTARTED] = N_("Restarted after a fault."),
	[NOTICE_BUS_LOST] = N_("The display is cut off. The switch still works."),
	[NOTICE_DISPLAY_STOPPED] = N_("The display has stopped."),
	[NOTICE_DISPLAY_BACK] = N_("The display is back."),
};

const char *notice_text(enum notice notice, const struct general_settings *settings)
{
	return translate(settings->language, texts[notice]);
}
