// SPDX-License-Identifier: GPL-2.0-or-later
/* Subcommands that are one bus call. */

#include <ctype.h>

#include "base/text.h"
#include "cli/command.h"
#include "client/client.h"

static int call(const char *method, const char *argument, struct error *error)
{
	_bus_ sd_bus *bus = NULL;
	int r = client_connect(&bus, error);

	return r < 0 ? r : client_call(bus, method, NULL, error, argument ? "s" : "", argument);
}

/* "forget-words" calls ForgetWords. */
static int call_same_name(const struct command *command, int argc, char **argv, struct error *error)
{
	char method[32] = "";

	command_parse(command, NULL, argc, argv);
	for (const char *letter = command->name; *letter; letter++) {
		bool first = letter == command->name || letter[-1] == '-';

		if (*letter != '-')
			TEXT_APPEND(method, "%c", first ? toupper(*letter) : *letter);
	}
	return call(method, NULL, error);
}

static int run_alarm(const struct command *command, int argc, char **argv, struct error *error)
{
	const char *action = command_parse(command, NULL, argc, argv)[0];

	if (!streq(action, "clear") && !streq(action, "raise"))
		command_usage_error(command, "\"%s\" is neither clear nor raise", action);
	return call(streq(action, "clear") ? "ClearAlarm" : "RaiseAlarm", NULL, error);
}

static int run_mode(const struct command *command, int argc, char **argv, struct error *error)
{
	return call("SetMode", command_parse(command, NULL, argc, argv)[0], error);
}

DEFINE_COMMAND(.name = "pause",
	       .summary = "Rest: contractions do nothing but wake or call for help",
	       .example = "bioinput pause", .run = call_same_name);
DEFINE_COMMAND(.name = "resume", .summary = "Wake from a rest", .example = "bioinput resume",
	       .run = call_same_name);
DEFINE_COMMAND(.name = "reload", .summary = "Read the settings files again",
	       .description = "If they have a mistake, the running settings are kept.",
	       .example = "bioinput reload", .run = call_same_name);
DEFINE_COMMAND(.name = "undo", .summary = "Take back the last change of settings",
	       .example = "bioinput undo", .run = call_same_name);
DEFINE_COMMAND(.name = "forget-words",
	       .summary = "Erase the words learned from the person's typing",
	       .example = "bioinput forget-words", .run = call_same_name);
DEFINE_COMMAND(.name = "alarm", .operands = "clear|raise",
	       .summary = "Silence the call for help, or sound it as a test",
	       .example = "bioinput alarm clear", .least_operands = 1, .most_operands = 1,
	       .run = run_alarm);
DEFINE_COMMAND(.name = "mode", .operands = "NAME",
	       .summary = "Change to another of the profile's modes",
	       .example = "bioinput mode keyboard", .least_operands = 1, .most_operands = 1,
	       .run = run_mode);
