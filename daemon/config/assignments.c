// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/assignments.h"

#include <ctype.h>

#include "base/alloc.h"
#include "base/paths.h"
#include "base/text.h"
#include "config/files.h"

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
		if (streq(list->items[i].name, name))
			return &list->items[i];
	}
	return NULL;
}

const char *assignments_get(const struct assignments *list, const char *name)
{
	const struct assignment *item = find(list, name);

	return item ? item->value : NULL;
}

int assignments_set(struct assignments *list, const char *name, const char *value,
		    struct error *error)
{
	struct assignment item = {}, *old;
	struct setting_place place;
	struct settings scratch;
	int r;

	r = setting_find(name, &place, error);
	if (r >= 0)
		r = setting_parse(&place, value, &scratch, error);
	if (r < 0)
		return r;

	TEXT_COPY(item.name, place.name);
	setting_format(&place, &scratch, item.value);
	if (!settings_line_can_hold(place.setting->key, item.value))
		return fail(error, EINVAL,
			    "%s would not fit a settings file. Shorten it, and put no space "
			    "before a semicolon.",
			    place.name);
	old = find(list, item.name);
	if (old)
		*old = item;
	else
		append(list, &item);
	return 0;
}

int assignments_change(struct assignments *list, const char *change, struct error *error)
{
	_cleanup_(freep) char *copy = xstrdup(change);
	char *value = copy, *name = text_trim(strsep(&value, "="));
	struct setting_place place;
	struct assignment *old;
	int r;

	if (value)
		return assignments_set(list, name, text_trim(value), error);

	r = setting_find(name, &place, error);
	if (r < 0)
		return r;
	old = find(list, place.name);
	if (old)
		memmove(old, old + 1, (list->items + --list->count - old) * sizeof(*old));
	return 0;
}

int assignments_add(struct assignments *list, const char *name_and_value, struct error *error)
{
	if (!strchr(name_and_value, '='))
		return fail(error, EINVAL, "\"%s\" has no value. Write NAME=VALUE.",
			    name_and_value);
	return assignments_change(list, name_and_value, error);
}

int assignments_from_environment(struct assignments *list, struct error *error)
{
	for (char **variable = environ; *variable; variable++) {
		const char *rest = text_after(*variable, "BIOINPUT_");
		_cleanup_(freep) char *change = xstrdup(rest ?: "");
		char *separator = change + strcspn(change, "_=");
		int r;

		/* With no section, as in BIOINPUT_DATA, it is not a setting. */
		if (*separator != '_')
			continue;
		*separator = '.';
		r = assignments_change(list, change, error);
		if (r < 0)
			return fail_at(error, r, "the variable %.*s", (int)strcspn(*variable, "="),
				       *variable);
	}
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
		name = assignments_get(layers[i], "General.Profile") ?: name;

	path = find_named_file("profiles", name, ".conf");
	if (!path)
		return fail(error, ENOENT,
			    "there is no profile \"%s\". Choose one from %s/profiles.", name,
			    data_directory());
	r = settings_read_file(path, &profile, error);
	if (r < 0)
		return r;

	apply(&profile, settings);
	for (size_t i = 0; layers[i]; i++)
		apply(layers[i], settings);
	return 0;
}
