// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/run.h"

bool run_add(struct run *run, const struct run_pace *pace, struct span effort, double weight)
{
	double length = effort.to - effort.from, gap = effort.from - run->last_end;

	if (length > pace->longest_stumble)
		return false;
	if (run->presses > 0 && (length > pace->longest_press || gap > pace->longest_gap)) {
		run->presses = run->since_stumble;
		run->since_stumble = 0;
	}
	run->last_end = effort.to;
	run->presses += weight;
	run->since_stumble += weight;

	if (run->presses >= pace->call_at) {
		/* If the alarm is cleared and the person goes on, they call again. */
		*run = (struct run){ .last_end = effort.to, .stage = STAGE_CALLING };
		return true;
	}
	if (run->stage != STAGE_CALLING)
		run->stage = run->presses >= pace->warn_at ? STAGE_WARNING : STAGE_NONE;
	return false;
}

void run_wait(struct run *run, const struct run_pace *pace, double since, double now)
{
	if (now - since > pace->longest_stumble)
		*run = (struct run){};
}
