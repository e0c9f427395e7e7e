/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Decides when the backup alarm sounds. It reads no clock.
 *
 *   daemon   ____|~|___|~|___|~|___|~|___|~~~~~~~~~~~~~~
 *   alarm    ___________________|~~~~~~~~~~~~~~~~|______
 *            <---- patience ---->        <steady>
 */

#include "base/macro.h"

struct outage {
	double patience; /* in seconds; 0 is for ever */
	double began;
	pid_t daemon;
	double daemon_since;
	bool needs_alarm;
};

/* @had_alarm: the daemon died while its own alarm sounded. */
void outage_begin(struct outage *outage, double alarm_after, bool had_alarm, double now);
/* @daemon is the process that runs, or 0. Returns false once the outage is over. */
bool outage_update(struct outage *outage, pid_t daemon, double now);
