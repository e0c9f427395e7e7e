// SPDX-License-Identifier: GPL-2.0-or-later
#include "calibration/profiles.h"

#include <assert.h>
#include <dirent.h>
#include <stdarg.h>

#include "base/alloc.h"
#include "base/paths.h"
#include "base/text-file.h"
#include "base/text.h"
#include "config/files.h"

#define SUFFIX ".conf"

static const char scalp[] =
	N_("Channel 1 goes on the back of the head (O1 and O2), channel 2 on the left of the crown "
	   "(C3 and F3), and channel 3 on the right (C4 and F4).");

/* The simplest first. */
static const struct {
	const char *name, *places;
} electrode_kinds[] = {
	{ "muscle",
	  N_("Put a channel's two electrodes 2 cm apart, along the middle of the muscle.") },
	{ "muscles",
	  N_("Give each muscle a channel, with its two electrodes 2 cm apart along the middle.") },
	{ "face",
	  N_("Channel 1 goes on the left jaw, 2 on the right jaw, 3 on the forehead and 4 between "
	     "the eyebrows.") },
	{ "gestures",
	  N_("Space four or more channels evenly around the forearm, and mark the places.") },
	{ "alpha",
	  N_("Put a channel's electrodes just above the bump at the back of the head, one to each "
	     "side (O1 and O2).") },
	{ "brain", scalp },
	{ "motor", scalp },
};

/* These name controls and modes, which mean something else in another way of use. */
static const char *const wiring[] = {
	"Switch",	 "Gamepad.",	   "Control.Mode", "Control.Fallback", "Pointer.Level",
	"Joystick.Left", "Joystick.Right", "Joystick.Up",  "Joystick.Down",
};

void changes_add(struct changes *changes, const char *format, ...)
{
	char change[SETTING_NAME_SIZE + SETTING_VALUE_SIZE];
	va_list arguments;

	assert(changes->count < CALIBRATION_MAX_CHANGES);
	va_start(arguments, format);
	vsnprintf(change, sizeof(change), format, arguments);
	va_end(arguments);
	changes->items[changes->count++] = xstrdup(change);
}

void changes_clear(struct changes *changes)
{
	for (size_t i = 0; i < changes->count; i++)
		free(changes->items[i]);
	*changes = (struct changes){};
}

/* The settings that a profile gives by itself. */
static int resolve_profile(const char *name, struct settings *settings, struct error *error)
{
	_cleanup_(assignments_clear) struct assignments list = {};
	const struct assignments *layers[] = { &list, NULL };
	int r = assignments_set(&list, "General.Profile", name, error);

	return r < 0 ? r : assignments_resolve(layers, settings, error);
}

/* Reads "Key: text", whose text the catalogue may have, or "Key[CODE]: text", which wins. */
static void read_comment(const char *comment, const char *key, const struct language *language,
			 bool translatable, char *to, size_t size)
{
	_cleanup_(freep) char *own_key = xasprintf("%s[%s]:", key, language_code(language));
	const char *own = text_after(comment, own_key);
	const char *plain = to[0] ? NULL : text_after(text_after(comment, key) ?: "", ":");
	const char *text = own ?: plain;

	if (!text)
		return;
	text += strspn(text, " \t");
	text_copy(to, size, translatable && !own ? translate(language, text) : text);
	text_make_printable(to);
}

static int describe_profile(struct profile *profile, const struct language *language,
			    struct error *error)
{
	_cleanup_(freep) char *path = find_named_file("profiles", profile->name, SUFFIX);
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	struct settings settings;
	char *line;
	int r = resolve_profile(profile->name, &settings, error);

	if (r >= 0)
		r = text_file_open(path, SETTINGS_MAX_BYTES, &file, error);
	while (r >= 0 && (r = text_file_next(file, &line, error)) > 0 && line[0] != '[') {
		line = text_trim(line + (line[0] == '#'));
		read_comment(line, "Title", language, true, profile->title, sizeof(profile->title));
		read_comment(line, "About", language, true, profile->about, sizeof(profile->about));
		read_comment(line, "Electrodes", language, false, profile->electrodes,
			     sizeof(profile->electrodes));
	}
	if (r < 0)
		return r;
	if (!profile->title[0])
		TEXT_COPY(profile->title, profile->name);

	profile->training = -1;
	for (size_t input = 0; input < MAX_INPUTS && profile->training < 0; input++) {
		profile->training_input = input;
		if (exercise_suits(EXERCISE_GESTURES, &settings, input))
			profile->training = EXERCISE_GESTURES;
		else if (exercise_suits(EXERCISE_INTENTION, &settings, input))
			profile->training = EXERCISE_INTENTION;
	}
	return 0;
}

const struct profile *profiles_find(const struct profiles *profiles, const char *name)
{
	for (size_t i = 0; i < profiles->count; i++) {
		if (streq(profiles->items[i].name, name))
			return &profiles->items[i];
	}
	return NULL;
}

/* A profile that cannot be read is not offered. */
static void list_folder(const char *directory, const struct language *language,
			struct profiles *profiles)
{
	_cleanup_(freep) char *path = xasprintf("%s/profiles", directory);
	DIR *folder = opendir(path);
	const struct dirent *entry;
	struct error unused;

	while (folder && profiles->count < MAX_PROFILES && (entry = readdir(folder))) {
		struct profile *profile = &profiles->items[profiles->count];

		*profile = (struct profile){};
		if (entry->d_name[0] == '.' || !text_ends_with(entry->d_name, SUFFIX) ||
		    !TEXT_COPY(profile->name, entry->d_name))
			continue;
		profile->name[strlen(profile->name) - strlen(SUFFIX)] = '\0';
		if (!profiles_find(profiles, profile->name) &&
		    describe_profile(profile, language, &unused) >= 0)
			profiles->count++;
	}
	if (folder)
		closedir(folder);
}

static int rank(const struct profile *profile)
{
	size_t i = 0;

	while (i < ARRAY_SIZE(electrode_kinds) &&
	       !streq(electrode_kinds[i].name, profile->electrodes))
		i++;
	return i;
}

const char *profile_places(const struct profile *profile, const struct language *language)
{
	size_t kind = rank(profile);

	return kind < ARRAY_SIZE(electrode_kinds) ?
		       translate(language, electrode_kinds[kind].places) :
		       "";
}

static int compare_profiles(const void *a, const void *b)
{
	const struct profile *first = a, *second = b;

	return rank(first) - rank(second) ?: strcmp(first->name, second->name);
}

void profiles_list(const struct language *language, struct profiles *profiles)
{
	profiles->count = 0;
	list_folder(data_directory(), language, profiles);
	list_folder(config_directory(), language, profiles);
	list_folder(state_directory(), language, profiles);
	qsort(profiles->items, profiles->count, sizeof(*profiles->items), compare_profiles);
}

static bool differs(const struct setting_place *place, const struct settings *a,
		    const struct settings *b)
{
	char first[SETTING_VALUE_SIZE], second[SETTING_VALUE_SIZE];

	setting_format(place, a, first);
	setting_format(place, b, second);
	return !streq(first, second);
}

/* Whether an input listens to the same electrodes in the same way, so that its tuning holds. */
static bool input_carries_over(const struct input_settings *now, const struct input_settings *old,
			       const struct input_settings *new)
{
	return strcaseeq(now->detector, new->detector) && streq(old->channels, new->channels) &&
	       streq(old->model, new->model) && streq(now->name, new->name);
}

static bool must_drop(const struct setting_place *place, const struct settings *now,
		      const struct settings *old, const struct settings *new)
{
	size_t input = place->copy;

	if (streq(place->section->name, "Input") &&
	    !input_carries_over(&now->inputs[input], &old->inputs[input], &new->inputs[input]))
		return true;
	for (size_t i = 0; i < ARRAY_SIZE(wiring); i++) {
		if (text_after(place->name, wiring[i]))
			return true;
	}
	return differs(place, old, new);
}

int profile_changes(const char *name, const struct settings *now, struct changes *changes,
		    struct error *error)
{
	struct settings old, new;
	int r = resolve_profile(name, &new, error);

	if (r < 0)
		return r;
	if (resolve_profile(now->general.profile, &old, error) < 0)
		settings_init(&old);

	changes_add(changes, "General.Profile=%s", name);
	if (streq(name, now->general.profile))
		return 0;
	for (struct setting_place place = {}; setting_next(&place);) {
		if (!streq(place.name, "General.Profile") && differs(&place, now, &new) &&
		    must_drop(&place, now, &old, &new))
			changes_add(changes, "%s", place.name);
	}
	return 0;
}
