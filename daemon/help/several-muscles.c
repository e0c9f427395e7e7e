// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/several-muscles.h"

#include <math.h>

/* An electrode picks up its neighbour's muscle at least this much more weakly than its own. */
#define LEAK_DB 8
/* A level this far from that limit is clearly on one side of it. */
#define CLEARLY_DB 4
/* A muscle this far over its rest is at work. */
#define WORKING_DB 6
/* The shortest press. */
#define JOINED_SECONDS 0.3

/* NULL unless it is a muscle of its own, with a signal. */
static struct listener *muscle_at(const struct muscles *muscles, size_t index)
{
	const struct activity *activity = &muscles->activities->items[index];
	struct listener *listener = &muscles->channels[index].listener;

	if (activity->kind != ACTIVITY_MUSCLE || activity->unnamed || !listener->levels.count)
		return NULL;
	return listener;
}

/* Moving with one muscle and then clicking with both keeps the first one tense throughout. */
static bool joined_for_a_part(const struct listener *holder, const struct levels *other,
			      const struct pace *pace, double now)
{
	size_t newest = (now - holder->hold.to) / pace->step, joined = 0, apart = 0;
	size_t oldest = MIN((now - holder->hold.from) / pace->step,
			    MIN(levels_known(other), levels_known(&holder->levels)));
	double lowest = INFINITY;

	for (size_t ago = newest; ago < oldest; ago++)
		lowest = MIN(lowest, level_ago(other, ago));
	for (size_t ago = newest; ago < oldest; ago++) {
		double under = level_ago(&holder->levels, ago) - level_ago(other, ago);

		joined += under < LEAK_DB - CLEARLY_DB &&
			  level_ago(other, ago) > lowest + WORKING_DB + CLEARLY_DB;
		apart += under > LEAK_DB + CLEARLY_DB;
	}
	return MIN(joined, apart) * pace->step >= JOINED_SECONDS;
}

static bool is_own_hold(const struct muscles *muscles, const struct listener *holder,
			const struct pace *pace, double now)
{
	for (size_t i = 0; i < muscles->activities->count; i++) {
		const struct listener *other = muscle_at(muscles, i);

		if (!other || other == holder)
			continue;
		if ((other->hold.found && other->hold.level > holder->hold.level + LEAK_DB) ||
		    joined_for_a_part(holder, &other->levels, pace, now))
			return false;
	}
	return true;
}

struct muscles muscles_compare(const struct activities *activities, struct heard_channel *channels,
			       const struct pace *pace, double now)
{
	struct muscles muscles = { activities, channels, -INFINITY };

	for (size_t i = 0; i < activities->count; i++) {
		struct listener *muscle = muscle_at(&muscles, i);

		if (!muscle)
			continue;
		if (level_ago(&muscle->levels, 0) > levels_rest(&muscle->levels) + WORKING_DB)
			muscles.strongest = MAX(muscles.strongest, level_ago(&muscle->levels, 0));
		if (muscle->hold.found && !is_own_hold(&muscles, muscle, pace, now))
			hold_forget(&muscle->hold, now);
	}
	return muscles;
}

bool muscles_leak_into(const struct muscles *muscles, size_t index)
{
	const struct listener *muscle = muscle_at(muscles, index);

	return muscle && level_ago(&muscle->levels, 0) < muscles->strongest - LEAK_DB;
}

void muscles_note_effort(const struct muscles *muscles, size_t index)
{
	for (size_t i = 0; muscle_at(muscles, index) && i < muscles->activities->count; i++) {
		if (muscles_leak_into(muscles, i))
			listener_forget_runs(&muscles->channels[i].listener);
	}
}
