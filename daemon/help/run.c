// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/run.h"

static void stumble(struct run *run)
{
	/* A restless muscle must not keep the person cut off after their call. */
	if (run->stumbled)
		run->stage = STAGE_NONE;
	run->stumbled = true;
	run->presses = run->since_stumble;
	run->since_stumble = 0;
}

bool run_add(struct run *run, const struct run_pace *pace, struct run_press press)
{
	double length = press.to - press.from, gap = press.from - run->last_end;

	if (length > pace->longest_stumble)
		return false;
	if (run->last_end == 0 || gap > pace->longest_stumble)
		*run = (struct run){};
	else if (length > pace->longest_press || gap > pace->longest_gap)
		stumble(run);
	else if (press.peak < run->last_peak - pace->sharpest_drop)
		return false;
	run->last_end = press.to;
	run->last_peak = press.peak;
	run->presses += press.weight;
	run->since_stumble += press.weight;

	if (run->presses >= pace->call_at) {
		/* If the alarm is cleared and the person goes on, they call again. */
		run->stage = STAGE_CALLING;
		run->stumbled = false;
		run_forget(run);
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

void run_forget(struct run *run)
{
	run->presses = run->since_stumble = 0;
	if (run->stage == STAGE_WARNING)
		run->stage = STAGE_NONE;
}
