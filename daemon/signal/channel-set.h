/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "signal/stream.h"

static inline bool channel_set_has(const struct channel_set *set, size_t channel)
{
	for (size_t i = 0; i < set->count; i++) {
		if (set->index[i] == channel)
			return true;
	}
	return false;
}

/* Appends @channel, unless the set has it already. */
static inline void channel_set_add(struct channel_set *set, size_t channel)
{
	if (!channel_set_has(set, channel))
		set->index[set->count++] = channel;
}
