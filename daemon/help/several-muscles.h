/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Tells a call from work that is shared between muscles, and from what one muscle leaks into
 * another's electrodes. Only a channel that the settings name is known to have a muscle of its own.
 */

#include "help/dead-muscle.h"

struct muscles {
	const struct activities *activities;
	struct heard_channel *channels; /* one for each */
	double strongest; /* the level of the strongest that is at work */
};

/* Before the listeners' tick. It forgets the holds that are none. */
struct muscles muscles_compare(const struct activities *activities, struct heard_channel *channels,
			       const struct pace *pace, double now);
/* Whether what channel @index shows just now comes from another's muscle. */
bool muscles_leak_into(const struct muscles *muscles, size_t index);
/* Someone who changes muscle is at work: stepping and then choosing, or sending Morse. */
void muscles_note_effort(const struct muscles *muscles, size_t index);
