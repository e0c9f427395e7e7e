// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/kept-settings.h"

#include "base/alloc.h"
#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "config/files.h"

#define KEPT_FILE "settings.conf"

/* In the order in which they are tried. The variables are systemd's. */
static const struct {
	const char *variable, *fallback;
} folders[] = {
	{ "RUNTIME_DIRECTORY", "/run/bioinput-bell" },
	{ "STATE_DIRECTORY", "/var/lib/bioinput-bell" },
};

static char *path_of_copy(size_t index)
{
	return xasprintf("%s/" KEPT_FILE,
			 getenv(folders[index].variable) ?: folders[index].fallback);
}

static bool read_copy(size_t index, struct assignments *list)
{
	_cleanup_(freep) char *path = path_of_copy(index);
	struct error error;
	int r = settings_read_file(path, list, &error);

	if (r < 0 && r != -ENOENT) {
		log_warning("%s", error.message);
		assignments_clear(list);
	}
	return list->count > 0;
}

void kept_settings_load(struct settings *settings)
{
	_cleanup_(assignments_clear) struct assignments list = {};
	struct error error;
	bool found = false;

	for (size_t i = 0; !found && i < ARRAY_SIZE(folders); i++)
		found = read_copy(i, &list);
	/* What stands before a mistake is still used. */
	if (!found && settings_read_configuration(&list, &error) < 0)
		log_warning("%s", error.message);

	settings_init(settings);
	for (size_t i = 0; i < list.count; i++)
		settings_set(settings, list.items[i].name, list.items[i].value, &error);
}

static char *to_text(const struct settings *settings)
{
	_cleanup_(assignments_clear) struct assignments list = {};
	char value[SETTING_VALUE_SIZE];
	struct error error;

	for (struct setting_place place = {}; setting_next(&place);) {
		if (!text_after(place.name, "Bell.") && !text_after(place.name, "Mqtt."))
			continue;
		setting_format(&place, settings, value);
		assignments_set(&list, place.name, value, &error);
	}
	assignments_set(&list, "General.Language", language_code(settings->general.language),
			&error);
	return settings_to_text(&list);
}

static bool file_holds(const char *path, const char *text)
{
	_cleanup_(freep) char *old = NULL;
	struct error error;
	size_t size;

	return file_read(path, SETTINGS_MAX_BYTES, &old, &size, &error) == 0 && streq(old, text);
}

void kept_settings_save(const struct settings *settings)
{
	_cleanup_(freep) char *text = to_text(settings);
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++) {
		_cleanup_(freep) char *path = path_of_copy(i);

		if (!file_holds(path, text) &&
		    file_replace(path, text, strlen(text), 0600, &error) < 0)
			log_warning("%s", error.message);
	}
}
