// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "cli/command.h"
#include "client/client.h"

static void print_section(const struct section *section)
{
	printf("\n## [%s]", section->name);
	if (section->copies > 1)
		printf(" to [%s%zu]", section->name, section->copies);
	printf("\n\n%s\n\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n",
	       section->help);
}

static void print_reference(void)
{
	for (struct setting_place place = {}; setting_next(&place);) {
		const struct setting *setting = place.setting;
		const char *quote = *setting->fallback ? "`" : "";
		char values[300];

		if (place.copy > 0)
			continue;
		if (setting == place.section->settings)
			print_section(place.section);
		setting_describe_values(setting, values, sizeof(values));
		printf("| `%s` | %s%s%s | %s | %s |\n", setting->key, quote, setting->fallback,
		       quote, setting->type == SETTING_TEXT ? "text" : values, setting->help);
	}
}

static int print_running(const char *name, struct error *error)
{
	_bus_ sd_bus *bus = NULL;
	struct setting_place place = {};
	char value[SETTING_VALUE_SIZE];
	struct settings settings;
	int r = name ? setting_find(name, &place, error) : 0;

	if (r >= 0)
		r = client_connect(&bus, error);
	if (r >= 0)
		r = client_get_settings(bus, &settings, error);
	if (r < 0)
		return r;

	if (name) {
		setting_format(&place, &settings, value);
		puts(value);
	}
	while (!name && setting_next(&place)) {
		setting_format(&place, &settings, value);
		printf("%s=%s\n", place.name, value);
	}
	return 0;
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	bool reference = false;
	const struct command_option options[] = {
		{ "reference", NULL, "Describe every setting; needs no daemon",
		  .flag = &reference },
		{},
	};
	char **operands = command_parse(command, options, argc, argv);

	if (!reference)
		return print_running(operands[0], error);
	print_reference();
	return 0;
}

DEFINE_COMMAND(.name = "settings", .operands = "[NAME]", .summary = "Print the settings in force",
	       .example = "bioinput settings Input.Sensitivity", .most_operands = 1, .run = run);
