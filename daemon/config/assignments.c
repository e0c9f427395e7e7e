// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/assignments.h"

#include <ctype.h>

#include "base/alloc.h"
#include "base/paths.h"
#include "base/text.h"
#include "config/files.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

void assignments_clear(struct assignments *list)
{
	free(list->items);
	*list = (struct assignments){};
}

static void append(struct assignments *list, const struct assignment *item)
{
	GROW(list->items, list->count);
	list->items[list->count++] = *item;
}

void assignments_copy(struct assignments *to, const struct assignments *from)
{
	assignments_clear(to);
	for (size_t i = 0; i < from->count; i++)
		append(to, &from->items[i]);
}

static struct assignment *find(const struct assignments *list, const char *name)
{
	for (size_t i = 0; i < list->count; i++) {
		if (strcaseeq(list->items[i].name, name))
			return &list->items[i];
	}
	return NULL;
}

const char *assignments_get(const struct assignments *list, const char *name)
{
	const struct assignment *item = find(list, name);

	return item ? item->value : NULL;
}

void assignments_put(struct assignments *list, const char *name, const char *value)
{
	struct assignment item, *old = find(list, name);

	TEXT_COPY(item.name, name);
	TEXT_COPY(item.value, value);
	if (old)
		*old = item;
	else
		append(list, &item);
}

void assignments_remove(struct assignments *list, const char *name)
{
	struct assignment *old = find(list, name);

	if (old)
		memmove(old, old + 1, (list->items + --list->count - old) * sizeof(*old));
}

int assignments_set(struct assignments *list, const char *name, const char *value,
		    struct error *error)
{
	char formatted[SETTING_VALUE_SIZE];
	struct setting_place place;
	struct settings scratch;
	int r;

	r = setting_find(name, &place, error);
	if (r >= 0)
		r = setting_parse(&place, value, &scratch, error);
	if (r < 0)
		return r;

	setting_format(&place, &scratch, formatted);
	if (!settings_line_can_hold(place.setting->key, formatted))
		return fail(error, EINVAL,
			    "%s would not fit a settings file. Shorten it, and put no space "
			    "before a semicolon.",
			    place.name);
	assignments_put(list, place.name, formatted);
	return 0;
}

int assignments_change(struct assignments *list, const char *change, struct error *error)
{
	_cleanup_(freep) char *copy = xstrdup(change);
	char *value = copy, *name = text_trim(strsep(&value, "="));
	struct setting_place place;
	int r;

	if (value)
		return assignments_set(list, name, text_trim(value), error);

	r = setting_find(name, &place, error);
	/* A kept mistake may have a name that the table lacks. */
	if (r < 0 && !find(list, name))
		return r;
	assignments_remove(list, r < 0 ? name : place.name);
	return 0;
}

int assignments_add(struct assignments *list, const char *name_and_value, struct error *error)
{
	if (!strchr(name_and_value, '='))
		return fail(error, EINVAL, "\"%s\" has no value. Write NAME=VALUE.",
			    name_and_value);
	return assignments_change(list, name_and_value, error);
}

static bool can_be_saved(const char *name, const char *value)
{
	const char *dot = name + strspn(name, NAME_CHARACTERS);
	char printable[SETTING_VALUE_SIZE];

	TEXT_COPY(printable, value);
	text_make_printable(printable);
	return dot > name && dot[0] == '.' && dot[1] &&
	       !dot[1 + strspn(dot + 1, NAME_CHARACTERS)] && strlen(name) < SETTING_NAME_SIZE &&
	       streq(printable, value) && settings_line_can_hold(dot + 1, value);
}

void assignments_keep_mistake(struct assignments *list, struct mistakes *mistakes, const char *name,
			      const char *value, const struct error *cause)
{
	struct setting_place place;
	struct error unknown;

	if (setting_find(name, &place, &unknown) >= 0)
		name = place.name;
	/* An earlier line for the same setting stands. */
	if (!can_be_saved(name, value) || find(list, name)) {
		mistakes_add(mistakes, "", "", cause);
		return;
	}
	assignments_put(list, name, value);
	mistakes_add(mistakes, name, value, cause);
}

void assignments_from_environment(struct assignments *list, struct mistakes *mistakes)
{
	for (char **variable = environ; *variable; variable++) {
		_cleanup_(freep) char *copy = xstrdup(text_after(*variable, "BIOINPUT_") ?: "");
		char *value = copy, *name = strsep(&value, "="), *separator = strchr(name, '_');
		struct error error;

		/* With no section, as in BIOINPUT_DATA, it is not a setting. */
		if (!separator || !value)
			continue;
		*separator = '.';
		value = text_trim(value);
		if (assignments_set(list, name, value, &error) >= 0)
			continue;
		fail_at(&error, -EINVAL, "the variable %.*s", (int)strcspn(*variable, "="),
			*variable);
		assignments_keep_mistake(list, mistakes, name, value, &error);
	}
}

void mistakes_clear(struct mistakes *list)
{
	free(list->items);
	*list = (struct mistakes){};
}

void mistakes_add(struct mistakes *list, const char *name, const char *value,
		  const struct error *cause)
{
	struct mistake item = { .cause = *cause };

	TEXT_COPY(item.setting.name, name);
	TEXT_COPY(item.setting.value, value);
	GROW(list->items, list->count);
	list->items[list->count++] = item;
}

void mistakes_copy(struct mistakes *to, const struct mistakes *from)
{
	mistakes_clear(to);
	for (size_t i = 0; i < from->count; i++) {
		const struct mistake *item = &from->items[i];

		mistakes_add(to, item->setting.name, item->setting.value, &item->cause);
	}
}

static bool is_about(const struct mistake *item, const char *name, const char *value)
{
	return strcaseeq(item->setting.name, name) && (!value || streq(item->setting.value, value));
}

const struct mistake *mistakes_find(const struct mistakes *list, const char *name,
				    const char *value)
{
	for (size_t i = 0; i < list->count; i++) {
		if (is_about(&list->items[i], name, value))
			return &list->items[i];
	}
	return NULL;
}

void mistakes_remove(struct mistakes *list, const char *name, const char *value)
{
	size_t kept = 0;

	for (size_t i = 0; i < list->count; i++) {
		if (!is_about(&list->items[i], name, value))
			list->items[kept++] = list->items[i];
	}
	list->count = kept;
}

int profile_find(const char *name, char **path, struct error *error)
{
	*path = find_named_file("profiles", name, ".conf");
	if (!*path)
		return fail(error, ENOENT,
			    "there is no profile \"%s\". Choose one from %s/profiles.", name,
			    data_directory());
	return 0;
}

static void apply(const struct assignments *list, struct settings *settings)
{
	struct error error;

	/* Each was checked when it was added. */
	for (size_t i = 0; i < list->count; i++)
		settings_set(settings, list->items[i].name, list->items[i].value, &error);
}

int assignments_resolve(const struct assignments *const *layers, struct settings *settings,
			struct error *error)
{
	_cleanup_(assignments_clear) struct assignments profile = {};
	_cleanup_(freep) char *path = NULL;
	const char *name;
	int r;

	settings_init(settings);
	name = settings->general.profile;
	for (size_t i = 0; layers[i]; i++)
		name = assignments_get(layers[i], PROFILE_SETTING) ?: name;

	r = profile_find(name, &path, error);
	if (r >= 0)
		r = settings_read_file(path, &profile, error);
	if (r < 0)
		return r;

	apply(&profile, settings);
	for (size_t i = 0; layers[i]; i++)
		apply(layers[i], settings);
	return 0;
}
