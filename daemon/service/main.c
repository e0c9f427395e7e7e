// SPDX-License-Identifier: GPL-2.0-or-later
#include <getopt.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "base/log.h"
#include "build-config.h"
#include "service/daemon.h"

static const char usage[] =
	"Usage: bioinputd [OPTION]...\n\n"
	"Turn muscle and brain signals into mouse and keyboard events.\n\n"
	"Options:\n"
	"  --set NAME=VALUE       A setting, over those in the files\n"
	"  --check                Check the settings, and exit\n"
	"  --version              Show the version\n"
	"  --help                 Show this help\n\n"
	"Example:\n"
	"  bioinputd --set Source.Location=generator: --set Output.Device=none\n";

/* A desktop that runs out of memory must not push the daemon's pages out to a slow card. */
static void stay_in_memory(void)
{
	struct rlimit limit;

	/* Under any limit, a later allocation could fail instead. The unit sets none. */
	if (getrlimit(RLIMIT_MEMLOCK, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY)
		mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT);
}

static int run(const struct assignments *arguments, struct error *error)
{
	_cleanup_(daemon_freep) struct daemon *daemon = NULL;
	int r;

	log_silence_libraries();
	stay_in_memory();
	r = daemon_new(arguments, &daemon, error);
	return r < 0 ? r : daemon_run(daemon, error);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "set", required_argument, NULL, 's' },
		{ "check", no_argument, NULL, 'c' },
		{ "version", no_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{},
	};
	_cleanup_(assignments_clear) struct assignments arguments = {};
	struct error error;
	bool check = false;
	int option, r = 0;

	while (r >= 0 && (option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 's')
			r = assignments_add(&arguments, optarg, &error);
		else if (option == 'c')
			check = true;
		else if (option == '?')
			return 2;
		else
			return fputs(option == 'v' ? "bioinputd " VERSION "\n" : usage, stdout) ==
			       EOF;
	}
	if (r >= 0 && optind < argc)
		r = fail(&error, EINVAL, "\"%s\" is no option. See \"bioinputd --help\".",
			 argv[optind]);
	if (r >= 0)
		r = check ? daemon_check(&arguments, &error) : run(&arguments, &error);
	if (r < 0)
		log_error("%s", error.message);
	return r == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
