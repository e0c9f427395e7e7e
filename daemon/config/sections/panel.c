// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

#define SECTION struct panel_settings
static const struct setting panel[] = {
	TEXT("Hosts", hosts, "",
	     "Host names that the panel answers to, besides localhost and HOSTNAME.local."),
	{},
};

const struct section panel_sections[] = {
	{ "Panel", SECTION_AT(panel), panel, "The carer's web page." },
	{},
};
