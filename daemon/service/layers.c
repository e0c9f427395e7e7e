// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/layers.h"

#include "base/paths.h"
#include "base/text.h"
#include "config/files.h"

static const char *const last_good_files[LAYER_COUNT] = {
	[LAYER_PROFILE] = "last-good-profile.conf",
	[LAYER_FILES] = "last-good-files.conf",
	[LAYER_TUNED] = "last-good-tuned.conf",
	[LAYER_ENVIRONMENT] = LAST_GOOD_UNIT_FILE,
};

static void layer_clear(struct layer *layer)
{
	assignments_clear(&layer->wanted);
	assignments_clear(&layer->last_good);
	mistakes_clear(&layer->mistakes);
}

void layers_clear(struct layers *layers)
{
	for (int place = 0; place < LAYER_COUNT; place++)
		layer_clear(&layers->of[place]);
	mistakes_clear(&layers->refused);
	assignments_clear(&layers->chosen);
}

void layers_copy(struct layers *to, const struct layers *from)
{
	to->files = from->files;
	to->arguments = from->arguments;
	for (int place = 0; place < LAYER_COUNT; place++) {
		assignments_copy(&to->of[place].wanted, &from->of[place].wanted);
		assignments_copy(&to->of[place].last_good, &from->of[place].last_good);
		mistakes_copy(&to->of[place].mistakes, &from->of[place].mistakes);
	}
	TEXT_COPY(to->profile, from->profile);
	mistakes_copy(&to->refused, &from->refused);
	assignments_copy(&to->chosen, &from->chosen);
}

static void read_state_file(const struct state_files *files, const char *name,
			    struct assignments *list, struct mistakes *mistakes)
{
	_cleanup_(text_file_closep) struct text_file *file = NULL;
	struct error error;
	int r = state_file_open(files, name, SETTINGS_MAX_BYTES, &file, &error);

	if (r >= 0)
		settings_salvage(file, list, mistakes);
	else if (r != -ENOENT)
		mistakes_add(mistakes, "", "", &error);
}

static void read_last_good(struct layers *layers, enum layer_place place)
{
	_cleanup_(mistakes_clear) struct mistakes ignored = {};

	read_state_file(layers->files, last_good_files[place], &layers->of[place].last_good,
			&ignored);
}

/* There is no telling which setting a damaged line held. */
static void fill_gaps(struct layer *layer, const struct assignments *from)
{
	for (size_t i = 0; layer->mistakes.count && i < from->count; i++) {
		if (!assignments_get(&layer->wanted, from->items[i].name))
			assignments_put(&layer->wanted, from->items[i].name, from->items[i].value);
	}
}

void layers_read(struct layers *layers, const struct state_files *files,
		 const struct assignments *arguments)
{
	struct layer *of = layers->of;

	layers->files = files;
	layers->arguments = arguments;
	settings_salvage_configuration(&of[LAYER_FILES].wanted, &of[LAYER_FILES].mistakes);
	read_state_file(files, TUNED_FILE, &of[LAYER_TUNED].wanted, &of[LAYER_TUNED].mistakes);
	assignments_from_environment(&of[LAYER_ENVIRONMENT].wanted,
				     &of[LAYER_ENVIRONMENT].mistakes);
	for (int place = LAYER_FILES; place < LAYER_COUNT; place++) {
		read_last_good(layers, place);
		fill_gaps(&of[place], &of[place].last_good);
	}
}

static void read_shipped_profile(const char *name, struct assignments *list)
{
	_cleanup_(freep) char *path = NULL;
	struct error ignored;

	find_only_shipped_files(true);
	if (profile_find(name, &path, &ignored) >= 0)
		settings_read_file(path, list, &ignored);
	find_only_shipped_files(false);
}

static int read_profile(struct layers *layers, const char *name, struct error *error)
{
	struct layer *layer = &layers->of[LAYER_PROFILE];
	_cleanup_(freep) char *path = NULL;
	int r = profile_find(name, &path, error);

	layer_clear(layer);
	*layers->profile = '\0';
	read_last_good(layers, LAYER_PROFILE);
	if (!streq(assignments_get(&layer->last_good, PROFILE_SETTING) ?: "", name))
		assignments_clear(&layer->last_good);
	assignments_remove(&layer->last_good, PROFILE_SETTING);

	if (r >= 0 && access(path, F_OK) < 0)
		r = fail_file(error, errno, "open", path);
	if (r < 0 && !layer->last_good.count)
		return r;
	if (r >= 0)
		settings_salvage_file(path, &layer->wanted, &layer->mistakes);
	/* As a power cut can leave a file. */
	if (r >= 0 && !layer->wanted.count && !layer->mistakes.count && layer->last_good.count)
		r = fail(error, EINVAL, "%s: it has no settings. Put the profile back.", path);
	if (r < 0)
		mistakes_add(&layer->mistakes, "", "", error);
	if (layer->mistakes.count && !layer->last_good.count)
		read_shipped_profile(name, &layer->last_good);
	fill_gaps(layer, &layer->last_good);
	TEXT_COPY(layers->profile, name);
	return 0;
}

/* Puts the layer's value into @settings and returns it, if it has a usable one. */
static const char *take_value(struct layers *layers, struct layer *layer,
			      const struct setting_place *place, struct settings *settings)
{
	const char *wanted = assignments_get(&layer->wanted, place->name);
	const char *last_good = assignments_get(&layer->last_good, place->name);
	struct error error;

	if (!wanted)
		return NULL;
	if (!mistakes_find(&layers->refused, place->name, wanted)) {
		if (setting_parse(place, wanted, settings, &error) >= 0)
			return wanted;
		if (!mistakes_find(&layer->mistakes, place->name, wanted))
			mistakes_add(&layer->mistakes, place->name, wanted, &error);
	}
	if (!last_good || mistakes_find(&layers->refused, place->name, last_good))
		return NULL;
	if (setting_parse(place, last_good, settings, &error) >= 0)
		return last_good;
	/* A language that has lost its catalogue still has its boards, words and voice. */
	if (place->setting->type != SETTING_LANGUAGE || !language_without_catalogue(last_good))
		return NULL;
	settings->general.language = language_without_catalogue(last_good);
	return last_good;
}

static void choose(struct layers *layers, const struct setting_place *place, int lowest,
		   struct settings *settings)
{
	const char *value = assignments_get(layers->arguments, place->name);
	struct error ignored;

	if (value) {
		setting_parse(place, value, settings, &ignored);
		return;
	}
	for (int at = LAYER_COUNT - 1; !value && at >= lowest; at--)
		value = take_value(layers, &layers->of[at], place, settings);
	if (value)
		assignments_put(&layers->chosen, place->name, value);
}

int layers_resolve(struct layers *layers, struct settings *settings, struct error *error)
{
	struct setting_place profile;
	int r = 0;

	settings_init(settings);
	assignments_clear(&layers->chosen);
	setting_find(PROFILE_SETTING, &profile, error);
	choose(layers, &profile, LAYER_FILES, settings);
	if (!*layers->profile || !streq(layers->profile, settings->general.profile))
		r = read_profile(layers, settings->general.profile, error);
	for (struct setting_place place = {}; r >= 0 && setting_next(&place);) {
		if (place.setting != profile.setting)
			choose(layers, &place, LAYER_PROFILE, settings);
	}
	return r;
}

bool layers_had(const struct layers *layers, const struct assignment *item)
{
	for (int place = 0; place < LAYER_COUNT; place++) {
		const char *value = assignments_get(&layers->of[place].last_good, item->name);

		if (value && streq(value, item->value))
			return true;
	}
	return false;
}

void layers_approve(struct layers *layers, struct storage *storage)
{
	for (int at = 0; at < LAYER_COUNT; at++) {
		_cleanup_(assignments_clear) struct assignments good = {};
		struct layer *layer = &layers->of[at];

		for (size_t i = 0; i < layer->wanted.count; i++) {
			const char *name = layer->wanted.items[i].name;
			const char *value = layer->wanted.items[i].value;

			if (mistakes_find(&layer->mistakes, name, value) ||
			    mistakes_find(&layers->refused, name, value))
				value = assignments_get(&layer->last_good, name);
			if (value)
				assignments_put(&good, name, value);
		}
		assignments_copy(&layer->last_good, &good);
		if (at == LAYER_PROFILE)
			assignments_put(&good, PROFILE_SETTING, layers->profile);
		storage_save(storage, last_good_files[at], settings_to_text(&good), false,
			     (struct completion){});
	}
}
