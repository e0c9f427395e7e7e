// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/vigil.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <systemd/sd-daemon.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "service/acquisition.h"

/* A daemon that keeps dying younger than this gives the person no real control. */
#define STEADY_SECONDS 5
#define WATCHDOG_SECONDS 0.25
#define MEMORY_VERSION 2

/*
 * Mapped from the runtime directory, so that it is current at whatever moment the daemon dies.
 * systemd keeps that directory over a restart, and removes it after a stop.
 */
struct memory {
	int version;
	double input_seen_at;
	bool stopped_in_order, alarm_spent, alarm, paused;
	char mode[32];
};

struct vigil {
	struct daemon *daemon;
	struct memory *memory;
	bool after_crash;
	double watchdog_due;
};

static struct memory *map_memory(void)
{
	const char *directory = getenv("RUNTIME_DIRECTORY");
	_cleanup_(freep) char *path = directory ? xasprintf("%s/vigil", directory) : NULL;
	_cleanup_(closep) int fd = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
	bool kept = fd >= 0 && posix_fallocate(fd, 0, sizeof(struct memory)) == 0;
	void *memory = mmap(NULL, sizeof(struct memory), PROT_READ | PROT_WRITE,
			    MAP_SHARED | (kept ? 0 : MAP_ANONYMOUS), kept ? fd : -1, 0);

	if (memory == MAP_FAILED)
		abort();
	return memory;
}

static void recover_from_crash(struct daemon *daemon, const struct memory *memory)
{
	struct controller *controller = daemon->pipeline->controller;
	char mode[sizeof(memory->mode)];
	struct error error;

	log_warning("starting again after a crash");
	TEXT_COPY(mode, memory->mode);
	/* If the settings no longer have that mode, their first one stays. */
	if (!streq(mode, controller_mode(controller)))
		controller_set_mode(controller, mode, &error);
	pipeline_notify(daemon->pipeline, NOTICE_RESTARTED);
}

struct vigil *vigil_new(struct daemon *daemon)
{
	struct controller *controller = daemon->pipeline->controller;
	struct vigil *vigil = new0(struct vigil, 1);
	struct memory *memory = map_memory();

	if (memory->version != MEMORY_VERSION)
		*memory = (struct memory){ .version = MEMORY_VERSION,
					   .input_seen_at = clock_seconds(),
					   .stopped_in_order = true };
	vigil->daemon = daemon;
	vigil->memory = memory;
	vigil->after_crash = !memory->stopped_in_order;
	memory->stopped_in_order = false;

	if (vigil->after_crash)
		recover_from_crash(daemon, memory);
	/* Not even an upgrade may wake someone who rests, or silence their call for help. */
	if (memory->paused)
		controller_set_paused(controller, true);
	if (memory->alarm)
		controller_set_alarm(controller, true);
	return vigil;
}

static void remember(struct vigil *vigil)
{
	const struct controller *controller = vigil->daemon->pipeline->controller;
	struct memory *memory = vigil->memory;

	memory->alarm = controller_alarm_sounds(controller);
	memory->paused = controller_is_paused(controller);
	TEXT_COPY(memory->mode, controller_mode(controller));
}

void vigil_free(struct vigil *vigil)
{
	if (!vigil)
		return;
	remember(vigil);
	vigil->memory->stopped_in_order = true;
	munmap(vigil->memory, sizeof(*vigil->memory));
	free(vigil);
}

static void watch_input(struct vigil *vigil, double now)
{
	struct daemon *daemon = vigil->daemon;
	struct memory *memory = vigil->memory;
	struct controller *controller = daemon->pipeline->controller;
	double limit = daemon->pipeline->settings.general.alarm_after;
	bool working = daemon->output && controller_has_input(controller);
	bool crashing = vigil->after_crash && now < daemon->started + STEADY_SECONDS;
	/* Set-up and the doctor mean that someone is there. */
	bool attended = daemon->pipeline->muted || acquisition_state(daemon->acquisition).lent;

	if ((working && !crashing) || attended) {
		memory->input_seen_at = now;
		memory->alarm_spent &= !working;
	} else if (limit > 0 && now > memory->input_seen_at + limit && !memory->alarm_spent) {
		/* Once for each loss: a carer who has cleared it knows. */
		memory->alarm_spent = true;
		log_error("there has been no working input for %g s: sounding the alarm", limit);
		controller_set_alarm(controller, true);
	}
}

void vigil_tick(struct vigil *vigil, double now)
{
	watch_input(vigil, now);
	remember(vigil);

	/* The tick comes after all waiting frames, so a loop that cannot keep up is hung too. */
	if (now >= vigil->watchdog_due) {
		vigil->watchdog_due = now + WATCHDOG_SECONDS;
		sd_notify(false, "WATCHDOG=1");
	}
}
