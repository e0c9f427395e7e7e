/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Carries the alarm, a pause, the mode and the message over a crash or a restart.
 *
 * It is mapped from the runtime directory, so it is current at whatever moment the daemon dies.
 * systemd keeps that directory over a restart, and removes it after a stop. An upgrade is a
 * restart too, so the next release must be able to read this layout. Only the daemon can read it.
 */

#include "pipeline/pipeline.h"

struct restart_memory {
	int version;
	double input_seen_at;
	bool stopped_in_order, lost_input_alarmed, alarm, paused;
	char mode[32];

	/* Release 0.1.1 has none of these, so they are 0 in a file that it left. */
	enum alarm_cause alarm_cause;
	double lost_share, electrodes_off_until;
	int bookmark_version;
	struct bookmark bookmark;
};

/* Never fails: with no runtime directory, it lasts as long as the process. */
struct restart_memory *restart_memory_open(double now);
/* An orderly stop: the next start follows no crash. */
void restart_memory_close(struct restart_memory *memory);

/* Puts @pipeline back as it was. Returns true if the last daemon crashed. */
bool restart_memory_restore(struct restart_memory *memory, struct pipeline *pipeline, double now);
void restart_memory_update(struct restart_memory *memory, const struct pipeline *pipeline,
			   double now);
