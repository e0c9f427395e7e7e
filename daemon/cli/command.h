/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Subcommands and their options. */

#include "base/error.h"

/* The arguments of an option that may be repeated; ends with NULL. */
struct words {
	size_t count;
	const char *items[65];
};

/* A list of these ends with an empty row. Exactly one of the pointers is set. */
struct command_option {
	const char *name;
	const char *argument; /* as help shows it; NULL for a flag */
	const char *help;
	bool *flag;
	const char **text;
	double *number;
	struct words *words; /* may be given many times */
};

struct command {
	const char *name;
	const char *operands; /* "emg|alpha [FILE]" */
	const char *summary; /* one line, with no full stop */
	const char *description; /* more for --help, or NULL */
	const char *example;
	int least_operands, most_operands;
	/* Returns an exit status, or a negative errno with @error set. argv[0] is the name. */
	int (*run)(const struct command *command, int argc, char **argv, struct error *error);
};

/* The linker gathers these, so a subcommand is one file. */
#define DEFINE_COMMAND(...) DEFINE_COMMAND_AT(__LINE__, __VA_ARGS__)
#define DEFINE_COMMAND_AT(line, ...) DEFINE_COMMAND_NAMED(line, __VA_ARGS__)
#define DEFINE_COMMAND_NAMED(line, ...)                                              \
	static const struct command *const command_##line                            \
		__attribute__((used, section("commands"))) = &(const struct command) \
	{                                                                            \
		__VA_ARGS__                                                          \
	}

/* Returns the operands, which end with NULL. Exits after --help, or with 2 for wrong usage. */
char **command_parse(const struct command *command, const struct command_option *options, int argc,
		     char **argv);
_Noreturn void command_usage_error(const struct command *command, const char *format, ...)
	_printf_(2, 3);

/* Shows how far long work has got, if standard error is a terminal. 1 clears the line. */
void command_progress(double share);
