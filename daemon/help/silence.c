// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/silence.h"

#include "signal/running.h"

/* Longer than a loose lead's coming and going, which follows breathing or a tremor. */
#define SHARE_SECONDS 4
/* With more lost than this, a press is broken off about as often as not. */
#define MOST_LOST_SHARE 0.4
/* Reached after 20 s of unbroken signal: the electrodes are on again, not just being handled. */
#define SETTLED_LOST_SHARE 0.005
/* Reached after 9 s of none. */
#define REMOVED_LOST_SHARE 0.9

void silence_excuse(struct silence *silence, double seconds)
{
	silence->excused_seconds = seconds;
	silence->excuse_used = false;
	/* Whoever gave the excuse must be called again if it runs out. */
	silence->alarmed = false;
}

static void follow_excuse(struct silence *silence, double elapsed)
{
	silence->excused_seconds = MAX(silence->excused_seconds - elapsed, 0);
	if (silence->lost_share > REMOVED_LOST_SHARE)
		silence->excuse_used = true;
	else if (silence->excuse_used && silence->lost_share < SETTLED_LOST_SHARE)
		silence->excused_seconds = 0;
}

bool silence_step(struct silence *silence, struct input_situation situation, double limit,
		  double elapsed)
{
	follow(&silence->lost_share, !situation.working, smoothing_gain(elapsed, SHARE_SECONDS));
	follow_excuse(silence, elapsed);
	silence->lost_seconds += elapsed;
	if (situation.working && silence->lost_share < MOST_LOST_SHARE) {
		silence->lost_seconds = 0;
		silence->alarmed = false;
	} else if (situation.attended) {
		silence->lost_seconds = 0;
	}

	if (situation.working || silence->alarmed || silence->excused_seconds > 0 || limit <= 0 ||
	    silence->lost_seconds <= limit)
		return false;
	silence->alarmed = true;
	return true;
}
