// SPDX-License-Identifier: GPL-2.0-or-later
/* Subcommands that are one bus call. */

#include <ctype.h>

#include "base/text.h"
#include "cli/command.h"
#include "client/client.h"
#include "help/help.h"

#define USUAL_WASH_MINUTES 20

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

	if (streq(action, "test"))
		return call("TestAlarm", NULL, error);
	if (!streq(action, "clear") && !streq(action, "raise"))
		command_usage_error(command, "\"%s\" is not clear, raise or test", action);
	return call(streq(action, "clear") ? "ClearAlarm" : "RaiseAlarm", NULL, error);
}

static int run_electrodes_off(const struct command *command, int argc, char **argv,
			      struct error *error)
{
	const char *text = command_parse(command, NULL, argc, argv)[0];
	double minutes = USUAL_WASH_MINUTES;
	_bus_ sd_bus *bus = NULL;
	int r;

	if (text && (!text_to_number(text, &minutes) || minutes < 0 ||
		     minutes * 60 > MAX_ELECTRODES_OFF_SECONDS))
		command_usage_error(command, "\"%s\" is not a number of minutes from 0 to %d", text,
				    MAX_ELECTRODES_OFF_SECONDS / 60);
	r = client_connect(&bus, error);
	if (r < 0)
		return r;
	return client_call(bus, "ElectrodesOff", NULL, error, "u", (uint32_t)(minutes * 60));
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
DEFINE_COMMAND(.name = "alarm", .operands = "clear|raise|test",
	       .summary = "Stop the alarm, call for help, or sound it for a short test",
	       .example = "bioinput alarm clear", .least_operands = 1, .most_operands = 1,
	       .run = run_alarm);
DEFINE_COMMAND(.name = "electrodes-off", .operands = "[MINUTES]",
	       .summary = "For a wash: a lost input sounds no alarm for a time",
	       .description =
		       "The time is 20 minutes unless given, and 0 ends it. It also ends once "
		       "the electrodes are back on.\nStay with the person: without them they "
		       "cannot call.",
	       .example = "bioinput electrodes-off 30", .most_operands = 1,
	       .run = run_electrodes_off);
DEFINE_COMMAND(.name = "mode", .operands = "NAME",
	       .summary = "Change to another of the profile's modes",
	       .example = "bioinput mode keyboard", .least_operands = 1, .most_operands = 1,
	       .run = run_mode);
