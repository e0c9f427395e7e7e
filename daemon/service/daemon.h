/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The one struct that owns the loop, and what the service's files offer each other. */

#include <systemd/sd-bus.h>
#include <systemd/sd-event.h>

#include "base/json.h"
#include "config/assignments.h"
#include "output/output.h"
#include "output/sound.h"
#include "pipeline/pipeline.h"
#include "service/output-watch.h"
#include "service/problems.h"

struct daemon {
	sd_event *loop;
	struct pipeline *pipeline;
	struct output *output; /* NULL until it can be made */
	struct sound *sound;
	struct output_watch output_watch;
	struct problems problems;

	struct configuration *configuration;
	struct acquisition *acquisition;
	struct storage *storage;
	struct bus *bus;
	struct vigil *vigil;

	double started, muted_until;
	/* End a mute, or a loan of the chip, when the program that asked for it dies. */
	sd_bus_slot *mute_tether, *loan_tether;
	bool ready;
};

/* @arguments are the command line's settings. */
int daemon_new(const struct assignments *arguments, struct daemon **ret, struct error *error);
void daemon_free(struct daemon *daemon);
DEFINE_CLEANUP(struct daemon *, daemon_free)

/* Puts settings in force, all or nothing. With @reread, boards and models are read again. */
int daemon_apply(struct daemon *daemon, const struct settings *settings, bool reread,
		 struct error *error);

/* See docs/dbus.md. */
json_object *daemon_status(struct daemon *daemon);
