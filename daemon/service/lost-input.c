// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/lost-input.h"

/* A daemon that keeps dying younger than this gives the person no real control. */
#define STEADY_SECONDS 5

bool lost_input_needs_alarm(struct restart_memory *memory, struct input_situation situation,
			    double limit, double now)
{
	bool steady = now >= situation.crashed_at + STEADY_SECONDS;

	if ((situation.working && steady) || situation.attended) {
		memory->input_seen_at = now;
		if (situation.working)
			memory->lost_input_alarmed = false;
		return false;
	}
	if (limit <= 0 || now <= memory->input_seen_at + limit || memory->lost_input_alarmed)
		return false;
	memory->lost_input_alarmed = true;
	return true;
}
