/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The rule for lost frames. A busy computer drops a few now and then, which must not drop a drag,
 * disable a switch or spoil a training. So a short gap is bridged with guesses. Their number is
 * limited to a share of the real frames, or a stream that is mostly gaps would seem to work.
 */

#include "signal/gap-filler.h"
#include "signal/stream.h"

struct bridge {
	double rate;
	struct channel_set channels;
	struct gap_filler fillers[MAX_CHANNELS]; /* by position in the stream */
	double guesses_left; /* frames */
};

void bridge_init(struct bridge *bridge, double rate, const struct channel_set *channels);
/* Safe on a zeroed bridge. */
void bridge_clear(struct bridge *bridge);
/* The frames that follow have nothing to do with those before. */
void bridge_restart(struct bridge *bridge);
/* The same for one channel, whose contact has changed. */
void bridge_forget(struct bridge *bridge, size_t channel);

/* Guesses at @lost frames. If they are too many, it restarts instead and returns false. */
bool bridge_cross(struct bridge *bridge, uint32_t lost);
/* After bridge_cross(), writes one guessed frame into @values. @ago is 1 for the last. */
void bridge_guess(const struct bridge *bridge, uint32_t ago, double *values);
/* Takes each real frame, after the gap before it has been crossed. */
void bridge_add(struct bridge *bridge, const double *values);
