// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/verdict.h"

#include "base/text.h"
#include "help/alarm.h"

void verdict_init(struct verdict *verdict, double now)
{
	*verdict = (struct verdict){ .heard_at = now };
}

void verdict_hear(struct verdict *verdict, const struct alarm *alarm, double now)
{
	*verdict = (struct verdict){ .known = true, .alarm = *alarm, .heard_at = now };
}

void verdict_miss(struct verdict *verdict, double dead_after, double now, time_t date)
{
	struct alarm *alarm = &verdict->alarm;

	if (now - verdict->heard_at < dead_after)
		return;
	verdict->known = verdict->daemon_is_dead = true;
	/* That the person has called matters more than what became of the daemon. */
	if (streq(alarm->cause, alarm_cause_name(ALARM_CALL)) ||
	    streq(alarm->cause, CAUSE_NOT_RUNNING))
		return;
	*alarm = (struct alarm){ .cause = CAUSE_NOT_RUNNING, .since = date };
}
