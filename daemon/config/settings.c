// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

void settings_init(struct settings *settings)
{
	struct error error;

	memset(settings, 0, sizeof(*settings));
	for (struct setting_place place = {}; setting_next(&place);) {
		/* A unit test checks that every default parses. */
		setting_parse(&place, place.setting->fallback, settings, &error);
	}
}

int settings_set(struct settings *settings, const char *name, const char *value,
		 struct error *error)
{
	struct setting_place place;
	int r = setting_find(name, &place, error);

	return r < 0 ? r : setting_parse(&place, value, settings, error);
}
