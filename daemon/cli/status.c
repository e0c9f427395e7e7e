// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <time.h>

#include "base/text.h"
#include "cli/command.h"
#include "client/client.h"

#define EXIT_NOT_WORKING 3
#define SHOWN_CALLS 5

static const char *describe_state(const char *state)
{
	if (streq(state, "no-input"))
		return "Not working: signals come, but no input is usable";
	if (streq(state, "no-signal"))
		return "Not working: no signal";
	return streq(state, "lent") ? "The chip is lent to another program" : "Working";
}

static const char *describe_contact(json_object *channel)
{
	if (json_flag(channel, "lead_off"))
		return "lead off";
	if (json_flag(channel, "clipping"))
		return "clipping";
	return json_flag(channel, "flat") ? "flat" : "good";
}

static void print_channel(json_object *channel)
{
	double signal_db = json_number(channel, "signal_to_noise_db", NAN);

	if (!json_flag(channel, "used"))
		return;
	printf("  %-10s %-9s hum %.1f uV, noise %.1f uV", json_text(channel, "label"),
	       describe_contact(channel), json_number(channel, "hum_uv", 0),
	       json_number(channel, "noise_uv", 0));
	if (!isnan(signal_db))
		printf(", contractions %.0f dB above it", signal_db);
	putchar('\n');
}

static void print_control(json_object *control)
{
	printf("  %-16s %-7s %s%s\n", json_text(control, "name"), json_text(control, "kind"),
	       json_flag(control, "available") ? "ready" : "not available",
	       json_flag(control, "tired") ? ", tired" : "");
}

static void print_problem(json_object *problem)
{
	printf("  %s\n", json_text(problem, "message"));
}

static const char *describe_cause(const char *cause)
{
	if (streq(cause ?: "", "lost-input"))
		return "the input is lost";
	return streq(cause ?: "", "test") ? "a test" : "a call for help";
}

static void print_time(json_object *object, const char *key)
{
	time_t seconds = json_number(object, key, 0);
	struct tm local;
	char text[32];

	strftime(text, sizeof(text), "%F %T", localtime_r(&seconds, &local));
	fputs(text, stdout);
}

static void print_alarm(json_object *status)
{
	if (!json_flag(status, "alarm"))
		return;
	printf("THE ALARM IS SOUNDING. \"bioinput alarm clear\" stops it.\nSince ");
	print_time(status, "alarm_since");
	printf(": %s\n", describe_cause(json_text(status, "alarm_cause")));
}

static void print_calls(json_object *calls)
{
	if (json_length(calls))
		puts("Latest alarms:");
	for (size_t i = 0; i < MIN(json_length(calls), SHOWN_CALLS); i++) {
		json_object *call = json_object_array_get_idx(calls, i);
		double seconds = json_number(call, "cleared_at", NAN) - json_number(call, "at", 0);

		fputs("  ", stdout);
		print_time(call, "at");
		printf("  %s", describe_cause(json_text(call, "cause")));
		if (seconds >= 0)
			printf(", for %.0f s", seconds);
		putchar('\n');
	}
}

static void print_list(json_object *status, const char *key, const char *title,
		       void (*print)(json_object *item))
{
	json_object *list = json_member(status, key, json_type_array);

	if (json_length(list))
		printf("%s:\n", title);
	for (size_t i = 0; i < json_length(list); i++)
		print(json_object_array_get_idx(list, i));
}

static void print_status(json_object *status)
{
	json_object *source = json_member(status, "source", json_type_object);
	double off_seconds = json_number(status, "electrodes_off_seconds", 0);

	print_alarm(status);
	puts(describe_state(json_text(status, "state")));
	if (off_seconds > 0)
		printf("The electrodes may be off: a lost input sounds no alarm for %.0f more "
		       "min\n",
		       ceil(off_seconds / 60));
	printf("Profile %s, mode %s%s\n", json_text(status, "profile"), json_text(status, "mode"),
	       json_flag(status, "paused") ? ", paused" : "");
	printf("Source %s at %g Hz: %.0f frames, %.0f lost\n", json_text(source, "location"),
	       json_number(source, "rate", 0), json_number(source, "frames", 0),
	       json_number(source, "lost", 0));
	print_list(status, "channels", "Channels", print_channel);
	print_list(status, "controls", "Controls", print_control);
	print_list(status, "problems", "Problems", print_problem);
	print_calls(json_member(status, "calls", json_type_array));
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	_json_ json_object *status = NULL;
	_bus_ sd_bus *bus = NULL;
	bool json = false;
	const struct command_option options[] = {
		{ "json", NULL, "Print JSON", .flag = &json },
		{},
	};
	int r;

	command_parse(command, options, argc, argv);
	r = client_connect(&bus, error);
	if (r >= 0)
		r = client_get_json(bus, "GetStatus", &status, error);
	if (r < 0)
		return r;
	if (json)
		puts(json_pretty(status));
	else
		print_status(status);
	return json || streq(json_text(status, "state"), "working") ? 0 : EXIT_NOT_WORKING;
}

DEFINE_COMMAND(.name = "status", .summary = "Say whether it is working, and what is wrong",
	       .description = "Without --json, exits with 3 if the person has no working input.",
	       .example = "bioinput status", .run = run);
