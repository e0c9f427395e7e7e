// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/log.h"
#include "base/text.h"
#include "build-config.h"
#include "cli/command.h"

/* The linker's bounds of the section that DEFINE_COMMAND fills. */
extern const struct command *const __start_commands[], *const __stop_commands[];

static int by_name(const void *a, const void *b)
{
	return strcmp(((const struct command *)a)->name, ((const struct command *)b)->name);
}

static void print_commands(FILE *to)
{
	size_t count = __stop_commands - __start_commands;
	_cleanup_(freep) struct command *sorted = new0(struct command, count);

	for (size_t i = 0; i < count; i++)
		sorted[i] = *__start_commands[i];
	qsort(sorted, count, sizeof(*sorted), by_name);
	fputs("Usage: bioinput COMMAND [OPTION]...\n\nCommands:\n", to);
	for (size_t i = 0; i < count; i++)
		fprintf(to, "  %-13s %s\n", sorted[i].name, sorted[i].summary);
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
