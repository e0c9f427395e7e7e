// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/hold.h"

void hold_add(struct hold *hold, const struct hold_pace *pace, struct span effort)
{
	bool dip = hold->span.to > 0 && effort.from - hold->span.to <= pace->longest_dip;

	hold->span = (struct span){ dip ? hold->last_part_from : effort.from, effort.to };
	hold->last_part_from = effort.from;
}

bool hold_awaits_press(const struct hold *hold, const struct hold_pace *pace, double time)
{
	double length = hold->span.to - hold->span.from;

	return length >= pace->shortest && length <= pace->longest &&
	       time - hold->span.to <= pace->answer_within;
}
