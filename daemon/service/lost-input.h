/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Decides when to call the carer for a person who has no working input left to call with. */

#include "service/restart-memory.h"

struct input_situation {
	bool working; /* a control works, and there is a mouse and keyboard for it */
	bool attended; /* set-up or the doctor is running, so someone is there */
	double crashed_at; /* when the daemon started again after a crash, or -INFINITY */
};

/*
 * True once for each loss that has lasted @limit seconds, restarts included: a carer who has
 * cleared the alarm knows. A @limit of 0 is never.
 */
bool lost_input_needs_alarm(struct restart_memory *memory, struct input_situation situation,
			    double limit, double now);
