// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "client/client.h"

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	_bus_ sd_bus *bus = NULL;
	bool unset = false;
	const struct command_option options[] = {
		{ "unset", NULL, "Take back the changes of the named settings", .flag = &unset },
		{},
	};
	char **changes = command_parse(command, options, argc, argv);
	int r;

	for (char **change = changes; *change; change++) {
		if (unset == (strchr(*change, '=') != NULL))
			command_usage_error(command, "\"%s\" should be %s", *change,
					    unset ? "a name alone" : "NAME=VALUE");
	}
	r = client_connect(&bus, error);
	return r < 0 ? r : client_change(bus, (const char *const *)changes, error);
}

DEFINE_COMMAND(.name = "set", .operands = "NAME=VALUE...",
	       .summary = "Change the running daemon's settings, and keep the change",
	       .description = "All of them change, or none. \"bioinput settings\" lists the names.",
	       .example = "bioinput set General.Profile=morse Input.Sensitivity=7",
	       .least_operands = 1, .most_operands = 256, .run = run);
