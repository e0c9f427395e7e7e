/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* How the bell is doing: told to the journal and to systemd, and read back by --check. */

#include "base/error.h"

enum health_part {
	HEALTH_DAEMON,
	HEALTH_LINE,
	HEALTH_BROKER,
	HEALTH_PARTS,
};

/* Zeroed, it has nothing to say. */
struct health {
	struct health_entry {
		int result;
		char text[800];
	} of[HEALTH_PARTS];
	bool told; /* systemd has the latest */
};

/* @result is a negative errno if the part is not working, or -EINPROGRESS. A new text is logged. */
void health_set(struct health *health, enum health_part part, int result, const char *format, ...)
	_printf_(4, 5);
/* For a part that is not in use. */
void health_clear(struct health *health, enum health_part part);
/* Makes it the unit's status. */
void health_tell_systemd(struct health *health);

/* Prints the running unit's status. Returns whether a call would get through, or an error. */
int health_check(struct error *error);
