// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/log.h"
#include "base/text.h"
#include "bell/bell.h"
#include "bell/health.h"
#include "build-config.h"

#define EXIT_USAGE 2

static const char usage[] =
	"Usage: bioinput-bell [OPTION]\n\n"
	"Carry the alarm to another room: drive a GPIO line for a nurse-call relay or\n"
	"a wireless bell, and publish to an MQTT broker. Its unit runs it with no\n"
	"option. It does nothing until Bell.Line or Mqtt.Broker is set.\n\n"
	"Options:\n"
	"  --check                Say how the service is doing; fail unless all is working\n"
	"  --drop-line            Leave the line calling; the unit runs this after any exit\n"
	"  --version              Show the version\n"
	"  --help                 Show this help\n\n"
	"Example:\n"
	"  sudo bioinput set Bell.Line=GPIO22\n"
	"  bioinput-bell --check\n";

static int exit_status(int result, const struct error *error)
{
	if (result < 0)
		log_error("%s", error->message);
	return result < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	struct error error;
	int r;

	/* OpenSSL's exit handler would free what the publisher's thread is using. */
	if (argc < 2)
		_exit(exit_status(bell_run(argv, &error), &error));
	if (argc > 2) {
		log_error("give one option at most. See \"bioinput-bell --help\".");
		return EXIT_USAGE;
	}
	if (streq(argv[1], "--check")) {
		r = health_check(&error);
		return r == 0 ? EXIT_FAILURE : exit_status(r, &error);
	}
	if (streq(argv[1], "--drop-line"))
		return exit_status(bell_drop_line(&error), &error);
	if (streq(argv[1], "--version"))
		return puts("bioinput-bell " VERSION) == EOF;
	if (streq(argv[1], "--help") || streq(argv[1], "-h"))
		return fputs(usage, stdout) == EOF;
	log_error("\"%s\" is no option. See \"bioinput-bell --help\".", argv[1]);
	return EXIT_USAGE;
}
