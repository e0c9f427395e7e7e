/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * A thread that opens the source, reads it and opens it again after any failure. libiio blocks,
 * and over a network it can hang, so none of that may happen on the loop.
 */

#include <systemd/sd-event.h>

#include "source/source.h"

/* These are called on the loop. They may not free the intake. */
struct intake_events {
	void (*opened)(void *context, const struct source_description *description);
	/* @read_at is when the thread had them, by clock_seconds(). */
	void (*frames)(void *context, const void *packed, size_t size, double read_at);
	/* After -ENODATA it does not try again. */
	void (*failed)(void *context, int result, const struct error *error);
};

struct intake;

int intake_new(sd_event *loop, const struct source_settings *settings,
	       const struct intake_events *events, void *context, struct intake **ret);
/* Waits briefly. A thread that is stuck is left to end by itself. */
void intake_free(struct intake *intake);
/* How many such threads have not ended yet. */
unsigned int intake_stuck_threads(void);
