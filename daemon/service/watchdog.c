// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/watchdog.h"

#include <inttypes.h>
#include <systemd/sd-daemon.h>

/* A sixth of the unit's WatchdogSec=. */
#define FEED_SECONDS 0.25
/* Loading a large board from a slow card is work, not a hang. */
#define LOADING_US 30000000

void watchdog_feed(struct watchdog *watchdog, double now)
{
	if (now < watchdog->due)
		return;
	watchdog->due = now + FEED_SECONDS;
	sd_notify(false, "WATCHDOG=1");
}

void watchdog_set_loading(bool loading)
{
	uint64_t usual_us;

	if (sd_watchdog_enabled(false, &usual_us) > 0)
		sd_notifyf(false, "WATCHDOG_USEC=%" PRIu64, loading ? LOADING_US : usual_us);
}
