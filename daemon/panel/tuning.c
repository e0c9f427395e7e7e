// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/tuning.h"

#include "base/text.h"

#define MAX_CHANGES 16

static bool may_change(const struct setting_place *place)
{
	const char *section = place->section->name;

	/* These sections describe the wiring and the network. */
	if (streq(section, "Source") || streq(section, "Bell") || streq(section, "Mqtt"))
		return false;
	return place->setting->type != SETTING_TEXT && !streq(place->name, "Output.Device");
}

static void describe(const struct setting_place *place, const struct settings *settings,
		     json_object *to)
{
	static const char *const types[] = {
		[SETTING_FLAG] = "flag",       [SETTING_INTEGER] = "integer",
		[SETTING_NUMBER] = "number",   [SETTING_CHOICE] = "choice",
		[SETTING_LANGUAGE] = "choice",
	};
	const struct setting *setting = place->setting;
	json_object *choices = json_add_array(to, "choices");
	const char *const *choice = setting->choices;
	char value[SETTING_VALUE_SIZE];
	struct languages languages;

	setting_format(place, settings, value);
	json_set_text(to, "name", place->name);
	json_set_text(to, "value", value);
	json_set_text(to, "type", types[setting->type]);
	json_set_number(to, "least", setting->least);
	json_set_number(to, "most", setting->most);
	json_set_text(to, "unit", setting->unit);
	json_set_text(to, "help", setting->help);
	if (setting->type == SETTING_LANGUAGE) {
		languages_list(&languages);
		choice = languages.codes;
	}
	for (; choice && *choice; choice++)
		json_object_array_add(choices, json_object_new_string(*choice));
}

int tuning_list(const struct request *request, struct response *response, struct error *error)
{
	json_object *list = json_add_array(response->json, "settings");
	struct settings settings;
	int r = client_get_settings(request->bus, &settings, error);

	for (struct setting_place place = {}; r >= 0 && setting_next(&place);) {
		bool unused_input = streq(place.section->name, "Input") &&
				    !settings.inputs[place.copy].detector[0];

		if (may_change(&place) && !unused_input)
			describe(&place, &settings, json_add_object(list, NULL));
	}
	return r;
}

/* "changes" maps names to values; null goes back to the profile's value. */
int tuning_change(const struct request *request, struct response *response, struct error *error)
{
	json_object *wanted = json_member(request->arguments, "changes", json_type_object);
	char lines[MAX_CHANGES][SETTING_NAME_SIZE + SETTING_VALUE_SIZE];
	const char *changes[MAX_CHANGES + 1] = {};
	size_t count = 0;

	if (!wanted || json_object_object_length(wanted) > MAX_CHANGES)
		return fail(error, EINVAL, "\"changes\" must be an object of up to %d settings.",
			    MAX_CHANGES);

	json_object_object_foreach(wanted, name, value) {
		struct setting_place place;

		if (setting_find(name, &place, error) < 0)
			return -EINVAL;
		if (!may_change(&place))
			return fail(error, EPERM,
				    "The panel may not change %s. Use \"bioinput set\".",
				    place.name);
		TEXT_COPY(lines[count], place.name);
		if (value)
			TEXT_APPEND(lines[count], "=%s", json_object_get_string(value));
		changes[count] = lines[count];
		count++;
	}
	return client_change(request->bus, changes, error);
}
