// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * bioinput-backup-alarm sounds the alarm when bioinputd cannot start. While the daemon runs, it
 * sleeps on the daemon's lock and never wakes.
 */
#include <signal.h>

#include "backup-alarm/silencers.h"
#include "backup-alarm/unit.h"
#include "base/clock.h"
#include "base/log.h"
#include "config/stored.h"
#include "help/outage.h"
#include "output/backup-alarm.h"
#include "output/sound.h"
#include "output/sound/relay.h"

#define POLL_MS 250
#define STOPPED_POLL_MS 1000
/* The alarm pauses for the advice, so it has most of the time to itself. */
#define FIRST_ADVICE_SECONDS 9
#define ADVICE_SECONDS 20

struct watch {
	struct settings settings;
	struct outage outage;
	bool unit_is_broken;
};

static volatile sig_atomic_t stopping;

static void note_stop(int number)
{
	stopping = true;
}

/* Waits a moment. False once the daemon runs steadily, or has been stopped. */
static bool goes_on(struct watch *watch)
{
	pid_t daemon;
	bool started;

	poll(NULL, 0, POLL_MS);
	daemon = running_mark_holder(RELAY_FOLDER);
	started = daemon || unit_is_started();
	watch->unit_is_broken = watch->unit_is_broken && !started;
	return !stopping && (started || watch->unit_is_broken) &&
	       outage_update(&watch->outage, daemon, clock_seconds());
}

/* Returns true if a carer silenced it, and false if the outage ended. */
static bool sound_alarm(struct watch *watch)
{
	_cleanup_(silencers_freep) struct silencers *silencers = silencers_new();
	_cleanup_(sound_freep) struct sound *sound = sound_new(&watch->settings);
	struct action advice = { ACTION_WARNING,
				 .text = backup_alarm_advice(watch->settings.general.language) };
	double advice_due = clock_seconds() + FIRST_ADVICE_SECONDS;

	log_error("bioinputd cannot start, so the alarm sounds. See \"journalctl -u bioinputd\".");
	sound_perform(sound, &(struct action){ ACTION_ALARM, .down = true });
	while (!silencers_were_used(silencers)) {
		if (!goes_on(watch))
			return false;
		if (clock_seconds() >= advice_due) {
			sound_perform(sound, &advice);
			advice_due += ADVICE_SECONDS;
		}
	}
	log_info("the alarm is silenced");
	return true;
}

static void watch_outage(bool broken)
{
	struct watch watch = { .unit_is_broken = broken };
	struct error error;

	if (stored_settings_read(&watch.settings, &error) < 0)
		settings_init(&watch.settings);
	outage_begin(&watch.outage, watch.settings.general.alarm_after,
		     running_mark_had_alarm(RELAY_FOLDER), clock_seconds());
	while (!watch.outage.needs_alarm)
		if (!goes_on(&watch))
			return;
	/* It sounds once for each outage. */
	if (sound_alarm(&watch))
		while (goes_on(&watch))
			;
}

int main(int argc, char **argv)
{
	if (argc > 1 || !getenv("RUNTIME_DIRECTORY")) {
		log_error(
			"this sounds the alarm when bioinputd cannot start, and takes no options. "
			"Run \"sudo systemctl start bioinput-backup-alarm\".");
		return 2;
	}
	/* With no SA_RESTART it ends the wait for the lock. The cards get their volumes back. */
	sigaction(SIGTERM, &(struct sigaction){ .sa_handler = note_stop }, NULL);
	for (bool at_boot = true; !stopping; at_boot = false) {
		bool broken = unit_is_broken(at_boot);

		while (!stopping && !broken && !unit_is_started())
			poll(NULL, 0, STOPPED_POLL_MS);
		watch_outage(broken);
		if (!stopping)
			running_mark_wait_for_release(RELAY_FOLDER);
	}
	return EXIT_SUCCESS;
}
