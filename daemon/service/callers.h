/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Asks the bus whether a caller has the daemon's full rights, without waiting for the answer. */

#include <stdbool.h>
#include <systemd/sd-bus.h>

/* The bus answers within a millisecond, so only a flood of calls needs more. */
#define MAX_PENDING_CALLERS 32

/* @trusted: it is root, the daemon's user or in the daemon's group. In doubt it is false. */
typedef void (*caller_handler)(sd_bus_message *call, bool trusted, void *context);

/* It starts zeroed. */
struct callers {
	struct pending_caller {
		sd_bus_message *call; /* NULL if this place is free */
		sd_bus_slot *question;
		caller_handler handler;
		void *context;
	} pending[MAX_PENDING_CALLERS];
	size_t next;
};

/* @handler runs once, unless callers_clear() comes first. */
void callers_check(struct callers *callers, sd_bus_message *call, caller_handler handler,
		   void *context);
void callers_clear(struct callers *callers);
