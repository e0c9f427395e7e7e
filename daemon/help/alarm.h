/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* In rising order: a cause replaces only those before it. */
enum alarm_cause {
	ALARM_NONE,
	ALARM_TEST,
	ALARM_LOST_INPUT,
	ALARM_CALL,
};

/* As the bus and the log of calls have it; NULL for none. */
static inline const char *alarm_cause_name(enum alarm_cause cause)
{
	static const char *const names[] = {
		[ALARM_TEST] = "test",
		[ALARM_LOST_INPUT] = "lost-input",
		[ALARM_CALL] = "call",
	};

	return names[cause];
}
