// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/shortfall.h"

/* The first cause is given whole, up to this length, and the others by name. */
#define CAUSE_BYTES 420

static void add(struct shortfall *shortfall, enum notice notice, const char *name,
		const struct error *cause)
{
	struct error *problem = &shortfall->problem;

	if (!*problem->message)
		fail(problem, EINVAL,
		     "%.*s Until then that alone falls back, to the last good one or the default.",
		     CAUSE_BYTES, cause->message);
	else if (*name)
		TEXT_APPEND(problem->message, " So does %s.", name);
	else
		TEXT_APPEND(problem->message, " So does %.*s.", (int)strcspn(cause->message, ":"),
			    cause->message);
	shortfall->notices[notice] = true;
	if (notice != NOTICE_LAST_GOOD_SETTINGS && notice != NOTICE_NO_LAYOUT)
		shortfall->awaits_file = true;
}

static enum notice notice_of_setting(const char *name)
{
	if (streq(name, PROFILE_SETTING))
		return NOTICE_NO_PROFILE;
	if (streq(name, LANGUAGE_SETTING))
		return NOTICE_NO_CATALOGUE;
	if (streq(name, "Output.Layout") || streq(name, "Output.Variant"))
		return NOTICE_NO_LAYOUT;
	return NOTICE_LAST_GOOD_SETTINGS;
}

static void add_mistakes(struct shortfall *shortfall, const struct mistakes *list, bool of_profile)
{
	for (size_t i = 0; i < list->count; i++) {
		const char *name = list->items[i].setting.name;

		add(shortfall, of_profile ? NOTICE_NO_PROFILE : notice_of_setting(name), name,
		    &list->items[i].cause);
	}
}

static enum notice notice_of_file(enum file_use use)
{
	if (use >= FILE_MODEL)
		return NOTICE_NO_MODEL;
	if (use == FILE_WORDS)
		return NOTICE_NO_DICTIONARY;
	return use == FILE_MORSE ? NOTICE_NO_MORSE_TABLE : NOTICE_NO_BOARD;
}

struct shortfall shortfall_of(const struct layers *layers, const struct file_faults *faults,
			      const struct language *language)
{
	struct shortfall shortfall = {};

	for (int place = 0; place < LAYER_COUNT; place++)
		add_mistakes(&shortfall, &layers->of[place].mistakes, place == LAYER_PROFILE);
	add_mistakes(&shortfall, &layers->refused, false);
	/* These causes start with their setting or their file. */
	for (int use = 0; use < FILE_USE_COUNT; use++) {
		if (*faults->of[use].message)
			add(&shortfall, notice_of_file(use), "", &faults->of[use]);
	}
	if (language_fault(language) && !shortfall.notices[NOTICE_NO_CATALOGUE])
		add(&shortfall, NOTICE_NO_CATALOGUE, "", language_fault(language));
	return shortfall;
}
