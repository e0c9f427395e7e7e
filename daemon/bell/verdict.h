/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Whether to call, from the daemon's answers and its silences. It reads no clock. */

#include <time.h>

#include "base/macro.h"

#define CAUSE_SIZE 24
/* The one cause that does not come from the daemon. */
#define CAUSE_NOT_RUNNING "not-running"

struct alarm {
	char cause[CAUSE_SIZE]; /* as alarm_cause in docs/dbus.md; empty if none sounds */
	time_t since; /* 0 if none sounds */
};

struct verdict {
	bool known; /* not until the daemon has answered, or has had its time to */
	bool daemon_is_dead;
	struct alarm alarm;
	double heard_at;
};

/* The daemon's time to answer starts at @now. */
void verdict_init(struct verdict *verdict, double now);
void verdict_hear(struct verdict *verdict, const struct alarm *alarm, double now);
/* The daemon was asked and did not answer. @date is @now on the wall clock. */
void verdict_miss(struct verdict *verdict, double dead_after, double now, time_t date);
