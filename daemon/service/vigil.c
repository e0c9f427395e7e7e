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
#define MEMORY_VERSION 1

/* Mapped from the runtime directory, so that it is current at whatever moment the daemon dies. */
struct memory {
	int version; /* 0 after an orderly stop */
	double input_seen_at;
	bool restarted, alarm_spent, alarm, paused;
	char mode[32];
};

struct vigil {
	struct daemon *daemon;
	struct memory *memory;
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

static void resume(struct daemon *daemon, struct memory *memory)
{
	struct controller *controller = daemon->pipeline->controller;
	char mode[sizeof(memory->mode)];
	struct error error;

	log_warning("starting again after a crash");
	memory->restarted = true;
	TEXT_COPY(mode, memory->mode);
	/* If the settings no longer have that mode, their first one stays. */
	if (!memory->paused && !streq(mode, controller_mode(controller)))
		controller_set_mode(controller, mode, &error);
	if (memory->paused)
		controller_set_paused(controller, true);
	if (memory->alarm)
		controller_set_alarm(controller, true);
	daemon_notify(daemon, "Restarted after a fault.", "Reiniciado tras un fallo.");
}

struct vigil *vigil_new(struct daemon *daemon)
{
	struct vigil *vigil = new0(struct vigil, 1);

	vigil->daemon = daemon;
	vigil->memory = map_memory();
	if (vigil->memory->version == MEMORY_VERSION)
		resume(daemon, vigil->memory);
	else
		*vigil->memory =
			(struct memory){ MEMORY_VERSION, .input_seen_at = clock_seconds() };
	return vigil;
}

void vigil_free(struct vigil *vigil)
{
	if (!vigil)
		return;
	vigil->memory->version = 0;
	munmap(vigil->memory, sizeof(*vigil->memory));
	free(vigil);
}

static void watch_input(struct daemon *daemon, struct memory *memory, double now)
{
	struct controller *controller = daemon->pipeline->controller;
	double limit = daemon->pipeline->settings.general.alarm_after;
	bool working = daemon->output && controller_has_input(controller);
	bool crashing = memory->restarted && now < daemon->started + STEADY_SECONDS;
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
	const struct controller *controller = vigil->daemon->pipeline->controller;
	struct memory *memory = vigil->memory;

	watch_input(vigil->daemon, memory, now);
	memory->alarm = controller_alarm_sounds(controller);
	memory->paused = controller_is_paused(controller);
	TEXT_COPY(memory->mode, controller_mode(controller));

	/* The tick comes after all waiting frames, so a loop that cannot keep up is hung too. */
	if (now >= vigil->watchdog_due) {
		vigil->watchdog_due = now + WATCHDOG_SECONDS;
		sd_notify(false, "WATCHDOG=1");
	}
}
