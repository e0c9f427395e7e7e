// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/outage.h"

/* Longer than a restart takes, as in an upgrade. */
#define LEAST_PATIENCE_SECONDS 5
/* A daemon that lives this long can be heard sounding its own alarm: one burst takes 2.25 s. */
#define STEADY_SECONDS 3

void outage_begin(struct outage *outage, double alarm_after, bool had_alarm, double now)
{
	*outage = (struct outage){ .began = now };
	if (had_alarm)
		outage->patience = LEAST_PATIENCE_SECONDS;
	else if (alarm_after > 0)
		outage->patience = MAX(alarm_after, LEAST_PATIENCE_SECONDS);
}

bool outage_update(struct outage *outage, pid_t daemon, double now)
{
	if (daemon != outage->daemon)
		outage->daemon_since = now;
	outage->daemon = daemon;
	if (daemon)
		return now - outage->daemon_since < STEADY_SECONDS;
	if (outage->patience > 0 && now - outage->began >= outage->patience)
		outage->needs_alarm = true;
	return true;
}
