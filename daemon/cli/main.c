// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/log.h"
#include "base/text.h"
#include "build-config.h"
#include "cli/command.h"

/* The linker's bounds of the section that DEFINE_COMMAND fills, in order of file name. */
extern const struct command *const __start_commands[] __attribute__((weak));
extern const struct command *const __stop_commands[] __attribute__((weak));

static void print_commands(FILE *to)
{
	fputs("Usage: bioinput COMMAND [OPTION]...\n\nCommands:\n", to);
	for (const struct command *const *entry = __start_commands; entry < __stop_commands;
	     entry++)
		fprintf(to, "  %-10s %s\n", (*entry)->name, (*entry)->summary);
	fputs("\n\"bioinput COMMAND --help\" gives a command's options and an example.\n", to);
}

static int run(const struct command *command, int argc, char **argv)
{
	struct error error;
	int r = command->run(command, argc, argv, &error);

	command_progress(1);
	if (r >= 0 && (fflush(stdout) == EOF || ferror(stdout)))
		r = fail_file(&error, errno, "write", "standard output");
	if (r < 0)
		log_error("%s", error.message);
	return r < 0 ? EXIT_FAILURE : r;
}

int main(int argc, char **argv)
{
	if (argc < 2) {
		print_commands(stderr);
		return 2;
	}
	if (streq(argv[1], "--help") || streq(argv[1], "-h") || streq(argv[1], "help")) {
		print_commands(stdout);
		return EXIT_SUCCESS;
	}
	if (streq(argv[1], "--version")) {
		puts("bioinput " VERSION);
		return EXIT_SUCCESS;
	}
	for (const struct command *const *entry = __start_commands; entry < __stop_commands;
	     entry++) {
		if (streq((*entry)->name, argv[1]))
			return run(*entry, argc - 1, argv + 1);
	}
	log_error("there is no command \"%s\". See \"bioinput --help\".", argv[1]);
	return 2;
}
