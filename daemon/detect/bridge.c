// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/bridge.h"

#define GUESSES_PER_FRAME 0.125
#define MOST_SAVED_SECONDS (2 * GAP_LONGEST_SECONDS)

void bridge_init(struct bridge *bridge, double rate, const struct channel_set *channels)
{
	*bridge = (struct bridge){ .rate = rate, .channels = *channels };
	for (size_t i = 0; i < channels->count; i++)
		gap_filler_init(&bridge->fillers[channels->index[i]], rate);
}

void bridge_clear(struct bridge *bridge)
{
	for (size_t i = 0; i < bridge->channels.count; i++)
		gap_filler_clear(&bridge->fillers[bridge->channels.index[i]]);
}

void bridge_forget(struct bridge *bridge, size_t channel)
{
	gap_filler_restart(&bridge->fillers[channel]);
}

void bridge_restart(struct bridge *bridge)
{
	for (size_t i = 0; i < bridge->channels.count; i++)
		bridge_forget(bridge, bridge->channels.index[i]);
	bridge->guesses_left = 0;
}

bool bridge_cross(struct bridge *bridge, uint32_t lost)
{
	if (lost > MIN(GAP_LONGEST_SECONDS * bridge->rate, bridge->guesses_left)) {
		bridge_restart(bridge);
		return false;
	}
	bridge->guesses_left -= lost;
	for (size_t i = 0; i < bridge->channels.count; i++)
		gap_filler_fill(&bridge->fillers[bridge->channels.index[i]], lost);
	return true;
}

void bridge_guess(const struct bridge *bridge, uint32_t ago, double *values)
{
	for (size_t i = 0; i < bridge->channels.count; i++) {
		size_t channel = bridge->channels.index[i];

		values[channel] = gap_filler_ago(&bridge->fillers[channel], ago);
	}
}

void bridge_add(struct bridge *bridge, const double *values)
{
	for (size_t i = 0; i < bridge->channels.count; i++) {
		size_t channel = bridge->channels.index[i];

		gap_filler_add(&bridge->fillers[channel], values[channel]);
	}
	bridge->guesses_left =
		MIN(bridge->guesses_left + GUESSES_PER_FRAME, MOST_SAVED_SECONDS * bridge->rate);
}
