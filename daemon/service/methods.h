/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The methods of docs/dbus.md. The bus's policy decides who may call which. */

#include <systemd/sd-bus.h>

#include "service/acquisition.h"
#include "service/call-log.h"
#include "service/callers.h"
#include "service/configuration.h"
#include "service/private-views.h"
#include "service/user-files.h"
#include "service/writing.h"

struct methods {
	/* What they act on. */
	struct pipeline *pipeline;
	const struct problems *problems;
	struct acquisition *acquisition;
	struct configuration *configuration;
	const struct user_files *user_files;
	struct writing *writing;
	const struct call_log *call_log;
	/* Brings the log of calls up to date, and signals a change. */
	void (*update_alarm)(void *context);
	void *context;

	/* The rest starts zeroed. */
	double muted_until;
	/* These end a mute, or a loan of the chip, when the program that asked for it dies. */
	sd_bus_slot *muter_watch, *borrower_watch;
	struct callers callers;
	struct private_views private_views;
};

/* Its context is a struct methods. */
extern const sd_bus_vtable methods_interface[];

void methods_tick(struct methods *methods, double now);
void methods_clear(struct methods *methods);
