// SPDX-License-Identifier: GPL-2.0-or-later
#include "doctor/doctor.h"

#include <signal.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/command.h"
#include "client/client.h"
#include "config/stored.h"
#include "doctor/steps.h"

/* Two chips take about 12 s. If the doctor hangs, the person waits no longer than this. */
#define LEND_SECONDS 30
#define HANDOVER_SECONDS 2
#define POLL_MICROSECONDS 50000

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number)
{
	interrupted = number;
}

/* libiio can wait for ever on a network that has gone. */
static void exit_on_timeout(int number)
{
	static const char text[] = "bioinput: the examination hung. Check the network and iiod.\n";

	(void)!write(STDERR_FILENO, text, sizeof(text) - 1);
	_exit(EXIT_FAILURE);
}

/* A suspended doctor would hold the chip for good, so Ctrl-Z ends it too. */
static const int stop_signals[] = { SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGPIPE, SIGTSTP };

static void install_signal_handlers(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++)
		signal(stop_signals[i], note_interrupt);
	signal(SIGALRM, exit_on_timeout);
	alarm(LEND_SECONDS - 1);
}

static void restore_signal_handlers(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++)
		signal(stop_signals[i], SIG_DFL);
	alarm(0);
}

/* Points @source at the local chip if it names a recording. Returns whether it named a chip. */
static bool ensure_chip_source(struct findings *findings, struct source_settings *source)
{
	if (!text_after(source->location, "file:") && !text_after(source->location, "generator:"))
		return true;
	step_warning(findings, "Settings",
		     "The daemon reads %s, not a chip. Set Source.Location=local: to use one.",
		     source->location);
	TEXT_COPY(source->location, "local:");
	source->channels[0] = source->labels[0] = '\0';
	return false;
}

/* The daemon replies before it has closed the chip. If it never does, a later step says so. */
static int borrow_chip(sd_bus *bus, struct error *error)
{
	int r = client_call(bus, "LendTethered", NULL, error, "u", LEND_SECONDS);
	double deadline = clock_seconds() + HANDOVER_SECONDS;

	while (r >= 0 && clock_seconds() < deadline) {
		_json_ json_object *status = NULL;

		r = client_get_json(bus, "GetStatus", &status, error);
		if (streq(json_text(status, "state") ?: "", "lent"))
			break;
		usleep(POLL_MICROSECONDS);
	}
	return r;
}

/* libiio warns about its "high-speed mode" at every start, which would read as a finding. */
static void examine_quietly(struct findings *findings, const struct source_settings *source)
{
	_cleanup_(fclosep) FILE *null_file = fopen("/dev/null", "we");
	FILE *real_stderr = stderr;

	stderr = null_file ?: real_stderr;
	doctor_examine_source(findings, source, &interrupted);
	stderr = real_stderr;
}

static int print_summary(const struct findings *findings)
{
	unsigned int failures = findings->counts[VERDICT_FAILED];
	unsigned int warnings = findings->counts[VERDICT_WARNING];

	if (failures)
		puts("\nMend the first failure, then run this again.");
	else
		printf("\nNothing failed%s. Next, run \"bioinput monitor\".\n",
		       warnings ? ", but see the warnings" : "");
	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	struct findings findings = { .out = stdout };
	_json_ json_object *status = NULL;
	_bus_ sd_bus *bus = NULL;
	struct settings settings;
	bool borrowing;
	int r;

	command_parse(command, NULL, argc, argv);
	r = client_connect(&bus, error) < 0 ? -EHOSTDOWN :
					      client_get_json(bus, "GetStatus", &status, error);
	if (r >= 0)
		r = client_get_settings(bus, &settings, error);
	else if (r == -EHOSTDOWN)
		r = stored_settings_read(&settings, error);
	if (r < 0)
		return r;

	install_signal_handlers();
	borrowing = ensure_chip_source(&findings, &settings.source) && status;
	r = borrowing ? borrow_chip(bus, error) : 0;
	if (r < 0)
		return r;
	examine_quietly(&findings, &settings.source);
	r = borrowing ? client_call(bus, "Lend", NULL, error, "u", 0) : 0;
	if (r < 0)
		return r;
	if (interrupted)
		return 128 + interrupted;

	restore_signal_handlers();
	examine_uinput(&findings);
	examine_loudspeakers(&findings, &settings.sound);
	examine_speech(&findings, &settings);
	examine_daemon(&findings, status);
	return print_summary(&findings);
}

DEFINE_COMMAND(.name = "doctor", .run = run,
	       .summary = "Test the driver, the wiring, the chip, the electrodes and the sound",
	       .description = "Each failure names the likely wire or setting, and makes the exit "
			      "status 1.\n"
			      "It borrows the chip from the daemon, so the person has no switch "
			      "for about\n"
			      "7 seconds. Tell them first.",
	       .example = "sudo bioinput doctor");
