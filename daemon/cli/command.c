// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"

#include <getopt.h>
#include <stdarg.h>

#include "base/clock.h"
#include "base/text.h"

#define MAX_OPTIONS 32
#define FIRST_OPTION 256
#define EXIT_USAGE 2

void command_usage_error(const struct command *command, const char *format, ...)
{
	va_list arguments;

	fputs("bioinput: ", stderr);
	va_start(arguments, format);
	vfprintf(stderr, format, arguments);
	va_end(arguments);
	fprintf(stderr, ". See \"bioinput %s --help\".\n", command->name);
	exit(EXIT_USAGE);
}

static void print_help(const struct command *command, const struct command_option *options)
{
	printf("Usage: bioinput %s [OPTION]... %s\n\n%s.\n", command->name, command->operands ?: "",
	       command->summary);
	if (command->description)
		printf("\n%s\n", command->description);
	puts("\nOptions:");
	for (; options && options->name; options++) {
		char words[64];

		snprintf(words, sizeof(words), "--%s %s", options->name, options->argument ?: "");
		printf("  %-22s %s\n", words, options->help);
	}
	printf("  %-22s Show this help\n\nExample:\n  %s\n", "--help", command->example);
}

static void take_option(const struct command *command, const struct command_option *option)
{
	if (option->flag) {
		*option->flag = true;
	} else if (option->text) {
		*option->text = optarg;
	} else if (option->number) {
		if (!text_to_number(optarg, option->number))
			command_usage_error(command, "--%s needs a number, not \"%s\"",
					    option->name, optarg);
	} else if (option->words->count + 1 < ARRAY_SIZE(option->words->items)) {
		option->words->items[option->words->count++] = optarg;
	} else {
		command_usage_error(command, "--%s is given more than %zu times", option->name,
				    option->words->count);
	}
}

char **command_parse(const struct command *command, const struct command_option *options, int argc,
		     char **argv)
{
	struct option known[MAX_OPTIONS + 2] = { { "help", no_argument, NULL, 'h' } };
	int found;

	for (int i = 0; options && options[i].name && i < MAX_OPTIONS; i++)
		known[i + 1] = (struct option){ options[i].name, options[i].argument != NULL, NULL,
						FIRST_OPTION + i };

	while ((found = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		if (found == 'h') {
			print_help(command, options);
			exit(EXIT_SUCCESS);
		}
		if (found == ':')
			command_usage_error(command, "%s needs a value", argv[optind - 1]);
		/* Within a group such as -xy, argv[optind - 1] is not yet the wrong option. */
		if (found == '?' && optopt > 0 && optopt < FIRST_OPTION && optopt != 'h')
			command_usage_error(command, "%s has no option -%c", command->name, optopt);
		if (found < FIRST_OPTION)
			command_usage_error(command, "%s has no option %s", command->name,
					    argv[optind - 1]);
		take_option(command, &options[found - FIRST_OPTION]);
	}
	if (argc - optind < command->least_operands)
		command_usage_error(command, "%s needs %s", command->name, command->operands);
	if (argc - optind > command->most_operands)
		command_usage_error(command, "\"%s\" is one argument too many",
				    argv[optind + command->most_operands]);
	return argv + optind;
}

void command_progress(double share)
{
	static double due;
	static bool shown;

	if (share >= 1 && shown) {
		fputs("\r\033[K", stderr);
		shown = false;
	} else if (share >= 0 && share < 1 && clock_seconds() >= due) {
		/* The first call only sets the time, so quick work shows no progress. */
		if (due > 0 && isatty(STDERR_FILENO))
			shown = fprintf(stderr, "%3.0f %%\r", 100 * share) > 0;
		due = clock_seconds() + 0.5;
	}
}
