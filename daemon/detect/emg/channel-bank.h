/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Runs a struct emg_channel for each of a detector's channels, and joins them into one switch. */

#include "detect/detector.h"
#include "detect/emg/channel.h"

struct emg_bank {
	size_t count;
	struct emg_channel *channels; /* in the order of the detector's channels */
	struct activity *activities; /* likewise */
};

enum emg_bank_flags {
	EMG_GRADED = 1 << 0, /* see struct trigger */
	EMG_ONE_MUSCLE = 1 << 1, /* unless the input names its channels, any of them will do */
};

void emg_bank_init(struct emg_bank *bank, struct detector *detector, unsigned int flags);
void emg_bank_clear(struct emg_bank *bank);
void emg_bank_restart(struct emg_bank *bank, const struct detector *detector, const double *values);
/* Returns true when a block of ENVELOPE_SECONDS has ended. */
bool emg_bank_process(struct emg_bank *bank, const struct detector *detector, const double *values);

/*
 * Makes @control a switch that is on while any of the channels is pressed. Returns the position
 * of the one that is furthest past its line, whose effort and lines @control shows.
 */
size_t emg_bank_set_switch(const struct emg_bank *bank, const struct detector *detector,
			   struct control *control);
