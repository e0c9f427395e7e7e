// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/table.h"

#include <math.h>

#include "base/text.h"
#include "config/settings.h"

static const struct section *const section_lists[] = {
	general_sections, input_sections,   control_sections, help_sections,
	output_sections,  overlay_sections, panel_sections,   bell_sections,
};

static const char *const flag_words[] = {
	"no", "yes", "false", "true", "off", "on", "0", "1", NULL
};

static bool advance(struct setting_place *place)
{
	if (!place->section) {
		place->section = section_lists[0];
		place->setting = place->section->settings;
	} else if (!(++place->setting)->key) {
		if (++place->copy == place->section->copies) {
			place->copy = 0;
			place->section++;
		}
		if (!place->section->name) {
			if (++place->list == ARRAY_SIZE(section_lists))
				return false;
			place->section = section_lists[place->list];
		}
		place->setting = place->section->settings;
	}
	return true;
}

static void name_place(struct setting_place *place)
{
	/* "%.0zu" prints nothing for 0, so the first copy has no number. */
	snprintf(place->name, sizeof(place->name), "%s%.0zu.%s", place->section->name,
		 place->copy ? place->copy + 1 : 0, place->setting->key);
}

bool setting_next(struct setting_place *place)
{
	if (!advance(place))
		return false;
	name_place(place);
	return true;
}

/* The key within @name, if @name is in the place's section. "Input1" is "Input". */
static const char *key_in_section(const char *name, const struct setting_place *place)
{
	const char *rest = text_after(name, place->section->name);

	if (rest && place->section->copies > 1 && *rest == '1' + (int)place->copy)
		return text_after(rest + 1, ".");
	return rest && place->copy == 0 ? text_after(rest, ".") : NULL;
}

static int fail_unknown(const char *name, struct error *error)
{
	char keys[400] = "", sections[300] = "";

	for (struct setting_place place = {}; advance(&place);) {
		if (key_in_section(name, &place))
			TEXT_APPEND(keys, "%s%s", *keys ? ", " : "", place.setting->key);
		if (place.copy == 0 && place.setting == place.section->settings)
			TEXT_APPEND(sections, "%s%s", *sections ? ", " : "", place.section->name);
	}
	if (*keys)
		return fail(error, ENOENT, "there is no setting \"%.60s\". Use one of: %s.", name,
			    keys);
	return fail(
		error, ENOENT,
		"there is no setting \"%.60s\". Write Section.Key, with one of these sections: %s.",
		name, sections);
}

int setting_find(const char *name, struct setting_place *place, struct error *error)
{
	for (*place = (struct setting_place){}; advance(place);) {
		const char *key = key_in_section(name, place);

		if (key && strcaseeq(key, place->setting->key)) {
			name_place(place);
			return 0;
		}
	}
	return fail_unknown(name, error);
}

static void describe_choices(const char *const *choices, char *text, size_t size)
{
	for (const char *const *choice = choices; *choice; choice++)
		text_append(text, size, "%s%s", !*text ? "" : choice[1] ? ", " : " or ", *choice);
}

void setting_describe_values(const struct setting *setting, char *text, size_t size)
{
	struct languages languages;

	*text = '\0';
	switch (setting->type) {
	case SETTING_FLAG:
		text_append(text, size, "yes or no");
		break;
	case SETTING_INTEGER:
	case SETTING_NUMBER:
		text_append(text, size, "a %snumber from %g to %g",
			    setting->type == SETTING_INTEGER ? "whole " : "", setting->least,
			    setting->most);
		if (setting->unit)
			text_append(text, size, " (%s)", setting->unit);
		break;
	case SETTING_CHOICE:
		describe_choices(setting->choices, text, size);
		break;
	case SETTING_LANGUAGE:
		languages_list(&languages);
		describe_choices(languages.codes, text, size);
		break;
	case SETTING_TEXT:
		text_append(text, size, "text of up to %zu bytes", setting->size - 1);
		break;
	}
}

static size_t offset_of(const struct setting_place *place)
{
	return place->section->offset + place->copy * place->section->size + place->setting->offset;
}

static int find_word(const char *const *words, const char *word)
{
	for (int i = 0; words[i]; i++) {
		if (strcaseeq(words[i], word))
			return i;
	}
	return -1;
}

static bool is_plain_text(const char *text)
{
	int32_t character;

	do
		character = utf8_next(&text);
	while (character >= ' ');
	return character == 0;
}

static bool store(const struct setting *setting, const char *value, void *field)
{
	const struct language *language;
	double number;
	int word;

	switch (setting->type) {
	case SETTING_FLAG:
		word = find_word(flag_words, value);
		if (word >= 0)
			*(bool *)field = word % 2;
		return word >= 0;
	case SETTING_CHOICE:
		word = find_word(setting->choices, value);
		if (word >= 0)
			*(int *)field = word;
		return word >= 0;
	case SETTING_LANGUAGE:
		language = language_find(value);
		if (language)
			*(const struct language **)field = language;
		return language;
	case SETTING_TEXT:
		return strlen(value) < setting->size && text_copy(field, setting->size, value);
	default:
		if (!text_to_number(value, &number) || number < setting->least ||
		    number > setting->most)
			return false;
		if (setting->type == SETTING_NUMBER)
			*(double *)field = number;
		else if (number == floor(number))
			*(int *)field = number;
		else
			return false;
		return true;
	}
}

int setting_parse(const struct setting_place *place, const char *value, struct settings *settings,
		  struct error *error)
{
	char wanted[300];

	if (!is_plain_text(value))
		return fail(error, EINVAL, "%s is not one line of UTF-8 text. Save it as UTF-8.",
			    place->name);
	if (store(place->setting, value, (char *)settings + offset_of(place)))
		return 0;
	setting_describe_values(place->setting, wanted, sizeof(wanted));
	return fail(error, EINVAL, "%s cannot be \"%.60s\". Use %s.", place->name, value, wanted);
}

void setting_format(const struct setting_place *place, const struct settings *settings,
		    char value[SETTING_VALUE_SIZE])
{
	const void *field = (const char *)settings + offset_of(place);

	switch (place->setting->type) {
	case SETTING_FLAG:
		text_copy(value, SETTING_VALUE_SIZE, flag_words[*(const bool *)field]);
		break;
	case SETTING_CHOICE:
		text_copy(value, SETTING_VALUE_SIZE, place->setting->choices[*(const int *)field]);
		break;
	case SETTING_LANGUAGE:
		text_copy(value, SETTING_VALUE_SIZE,
			  language_code(*(const struct language *const *)field));
		break;
	case SETTING_TEXT:
		text_copy(value, SETTING_VALUE_SIZE, field);
		break;
	case SETTING_INTEGER:
		snprintf(value, SETTING_VALUE_SIZE, "%d", *(const int *)field);
		break;
	case SETTING_NUMBER:
		snprintf(value, SETTING_VALUE_SIZE, "%.10g", *(const double *)field);
		break;
	}
}
