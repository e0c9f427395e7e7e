// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/bell.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "bell/daemon-link.h"
#include "bell/health.h"
#include "bell/kept-settings.h"
#include "bell/line.h"
#include "bell/publisher.h"
#include "bell/pulses.h"

/* Well within the shortest Bell.DeadAfter and the unit's WatchdogSec=. */
#define ASK_SECONDS 1
/* Names the held line's descriptor to the next program, across a reload. */
#define LINE_VARIABLE "BELL_LINE_FD"

struct bell {
	struct settings settings;
	struct daemon_link link;
	struct verdict verdict;
	struct pulses pulses;
	struct publisher *publisher;
	struct health health;
	int line; /* or negative */
	double ask_due;
	int ending; /* the signal that has come */
};

static bool is_in_use(const struct settings *settings)
{
	return *settings->bell.line || *settings->mqtt.broker;
}

static void release_line(struct bell *bell)
{
	if (bell->line >= 0)
		line_release(bell->line);
	bell->line = -1;
}

static void adopt_settings(struct bell *bell, struct settings *new, bool fell_back)
{
	struct settings *old = &bell->settings;

	/* A daemon that has lost its settings must not take the bell with them. */
	if (fell_back && !*new->bell.line)
		new->bell = old->bell;
	if (fell_back && !*new->mqtt.broker)
		new->mqtt = old->mqtt;

	if (!streq(new->bell.line, old->bell.line) || new->bell.active_low != old->bell.active_low)
		release_line(bell);
	/* Between the old line and the new, so that bell_drop_line() always finds the held one. */
	if (is_in_use(new) || is_in_use(old))
		kept_settings_save(new);
	if (SETTINGS_DIFFER(new, old, mqtt) ||
	    !streq(language_code(new->general.language), language_code(old->general.language)))
		publisher_configure(bell->publisher, &new->mqtt, new->general.language);
	*old = *new;
}

/* @result and @error are those of the latest question. */
static void report_daemon(struct bell *bell, int result, const struct error *error)
{
	const char *cause = bell->verdict.alarm.cause;
	struct health *health = &bell->health;

	if (!is_in_use(&bell->settings))
		health_clear(health, HEALTH_DAEMON);
	else if (bell->verdict.daemon_is_dead)
		health_set(health, HEALTH_DAEMON, result, "Calling, because %s", error->message);
	else if (*cause)
		health_set(health, HEALTH_DAEMON, 0, "Calling, because the alarm sounds (%s).",
			   cause);
	else if (result < 0)
		health_set(health, HEALTH_DAEMON, -EINPROGRESS, "Waiting for bioinputd.");
	else
		health_set(health, HEALTH_DAEMON, 0, "No alarm sounds.");
}

static void ask_daemon(struct bell *bell)
{
	struct alarm before = bell->verdict.alarm;
	struct daemon_answer answer;
	struct error error;
	int r = daemon_link_ask(&bell->link, &answer, &error);
	double now = clock_seconds();

	bell->ask_due = now + ASK_SECONDS;
	if (r < 0)
		verdict_miss(&bell->verdict, bell->settings.bell.dead_after, now, time(NULL));
	else
		verdict_hear(&bell->verdict, &answer.alarm, now);
	if (r >= 0 && answer.has_settings)
		adopt_settings(bell, &answer.settings, answer.fell_back);
	/* A new cause rings at once. */
	if (!streq(before.cause, bell->verdict.alarm.cause))
		bell->pulses = (struct pulses){};
	report_daemon(bell, r, &error);
}

static int drive_line(struct bell *bell, double now, struct error *error)
{
	bool calling = *bell->verdict.alarm.cause;
	int r;

	if (bell->line < 0) {
		bell->pulses = (struct pulses){};
		bell->line = line_take(&bell->settings.bell, error);
	}
	if (bell->line < 0)
		return bell->line;
	/* A line that was just taken is calling, and one from before a reload is as it was. */
	if (!bell->verdict.known)
		return 0;

	if (calling)
		pulses_update(&bell->pulses, &bell->settings.bell, now);
	r = line_set(bell->line, !calling || !bell->pulses.closed);
	if (r < 0) {
		release_line(bell);
		return fail(error, -r, "it cannot be set: %s. Check its GPIO chip.", strerror(-r));
	}
	return 0;
}

static void update_line(struct bell *bell, double now)
{
	const char *name = bell->settings.bell.line;
	struct error error;
	int r = *name ? drive_line(bell, now, &error) : 0;

	if (!*name)
		health_clear(&bell->health, HEALTH_LINE);
	else if (r < 0)
		health_set(&bell->health, HEALTH_LINE, r, "The line %s is NOT WORKING: %s", name,
			   error.message);
	else
		health_set(&bell->health, HEALTH_LINE, 0, "The line %s is working.", name);
}

static void update_broker(struct bell *bell, double now)
{
	char state[STATE_SIZE] = "";
	struct error error;
	int r = publisher_check(bell->publisher, now, &error);

	if (bell->verdict.known)
		state_message(&bell->verdict.alarm, *bell->settings.bell.line && bell->line < 0,
			      state);
	publisher_set_state(bell->publisher, state);

	if (!*bell->settings.mqtt.broker)
		health_clear(&bell->health, HEALTH_BROKER);
	else if (r < 0)
		health_set(&bell->health, HEALTH_BROKER, r, "The MQTT broker is NOT WORKING: %s",
			   error.message);
	else if (r == 0)
		health_set(&bell->health, HEALTH_BROKER, -EINPROGRESS,
			   "Connecting to the MQTT broker.");
	else
		health_set(&bell->health, HEALTH_BROKER, 0, "The MQTT broker is connected.");
}

/* Returns when the next update is due, which for a bell that is not in use may be never. */
static double update(struct bell *bell)
{
	double now;

	if (bell->link.has_news || clock_seconds() >= bell->ask_due)
		ask_daemon(bell);
	now = clock_seconds();
	update_line(bell, now);
	update_broker(bell, now);
	health_tell_systemd(&bell->health);

	if (!is_in_use(&bell->settings) && daemon_link_is_settled(&bell->link))
		return INFINITY;
	if (bell->line >= 0 && *bell->verdict.alarm.cause)
		return MIN(bell->ask_due, bell->pulses.due);
	return bell->ask_due;
}

/* The watchdog is off while nothing is due, so that an unused bell never wakes. */
static void feed_watchdog(double due)
{
	uint64_t usual_us;

	if (sd_watchdog_enabled(false, &usual_us) > 0)
		sd_notifyf(false, "WATCHDOG_USEC=%" PRIu64 "\nWATCHDOG=1",
			   isinf(due) ? 0 : usual_us);
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *context)
{
	struct bell *bell = context;

	bell->ending = info->ssi_signo;
	return 0;
}

static int make_loop(struct bell *bell, sd_event **loop, struct error *error)
{
	static const int endings[] = { SIGTERM, SIGINT, SIGHUP };
	sigset_t blocked;
	int r = sd_event_new(loop);

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&blocked);
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(endings); i++) {
		sigaddset(&blocked, endings[i]);
		sigprocmask(SIG_BLOCK, &blocked, NULL);
		r = sd_event_add_signal(*loop, NULL, endings[i], on_signal, bell);
	}
	return r < 0 ? fail(error, -r, "cannot make an event loop: %s.", strerror(-r)) : 0;
}

static int inherited_line(void)
{
	double fd;

	if (!text_to_number(getenv(LINE_VARIABLE) ?: "", &fd) || fd < 0 || fd > INT_MAX)
		return -1;
	return fcntl(fd, F_SETFD, FD_CLOEXEC) < 0 ? -1 : (int)fd;
}

/* Stopping and starting would drop the line for a moment, and a nurse-call system latches. */
static void reload(struct bell *bell, char **argv)
{
	char number[NUMBER_TEXT_SIZE];

	snprintf(number, sizeof(number), "%d", bell->line);
	setenv(LINE_VARIABLE, number, true);
	if (bell->line >= 0)
		fcntl(bell->line, F_SETFD, 0);
	execvp(argv[0], argv);
	log_error("cannot run %s: %s. The old program goes on.", argv[0], strerror(errno));
	bell->ending = 0;
}

static int serve(struct bell *bell, sd_event *loop, char **argv, struct error *error)
{
	while (!bell->ending) {
		double due = update(bell);
		double wait_us = ceil(MAX(due - clock_seconds(), 0) * 1e6);
		int r;

		feed_watchdog(due);
		r = sd_event_run(loop, isinf(due) ? UINT64_MAX : (uint64_t)wait_us);
		if (r < 0)
			return fail(error, -r, "the event loop failed: %s.", strerror(-r));
		if (bell->ending == SIGHUP)
			reload(bell, argv);
	}
	return 0;
}

int bell_run(char **argv, struct error *error)
{
	_cleanup_(sd_event_unrefp) sd_event *loop = NULL;
	struct bell bell = { .line = inherited_line() };
	int r;

	kept_settings_load(&bell.settings);
	if (!*bell.settings.bell.line)
		release_line(&bell);
	/* The thread inherits the loop's blocked signals. */
	r = make_loop(&bell, &loop, error);
	if (r >= 0)
		r = publisher_new(&bell.publisher, error);
	if (r >= 0) {
		publisher_configure(bell.publisher, &bell.settings.mqtt,
				    bell.settings.general.language);
		daemon_link_init(&bell.link, loop);
		verdict_init(&bell.verdict, clock_seconds());
		update(&bell);
		sd_notify(false, "READY=1");
		r = serve(&bell, loop, argv, error);
	}
	release_line(&bell);
	return r;
}

int bell_drop_line(struct error *error)
{
	struct settings settings;
	int line;

	kept_settings_load(&settings);
	if (!*settings.bell.line)
		return 0;
	line = line_take(&settings.bell, error);
	if (line < 0)
		return fail_at(error, line, "the line %s", settings.bell.line);
	line_release(line);
	log_warning("The service has ended, so the line %s is calling.", settings.bell.line);
	return 0;
}
