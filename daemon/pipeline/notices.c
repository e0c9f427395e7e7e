// SPDX-License-Identifier: GPL-2.0-or-later
#include "pipeline/notices.h"

static const char *const texts[] = {
	[NOTICE_NO_SIGNAL] = N_("No signal is coming from the electrode board."),
	[NOTICE_NO_OUTPUT] = N_("The mouse and keyboard are not working."),
	[NOTICE_CANNOT_SAVE] = N_("Changes cannot be saved. Everything else works."),
	[NOTICE_LAST_GOOD_SETTINGS] = N_("The settings have a mistake. Only that part is back to "
					 "its last good value."),
	[NOTICE_NO_PROFILE] = N_("The profile cannot be read. An earlier one is in use."),
	[NOTICE_NO_CATALOGUE] = N_("The translation cannot be read. Some messages are in English."),
	[NOTICE_NO_LAYOUT] = N_("The keyboard layout is missing. Some letters may come out wrong."),
	[NOTICE_NO_DICTIONARY] = N_("A dictionary cannot be read. Other words are offered."),
	[NOTICE_NO_MORSE_TABLE] = N_("The Morse table cannot be read. The usual codes are in use."),
	[NOTICE_NO_BOARD] = N_("A board cannot be read. A standard one takes its place."),
	[NOTICE_NO_MODEL] = N_("A trained model cannot be read. Its movements do not work."),
	[NOTICE_FILE_BACK] = N_("A lost file was put back from its spare copy."),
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
