/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* One channel of EMG: its power, whether it is pressed, and how tired it is. */

#include "detect/controls.h"
#include "detect/emg/fatigue.h"
#include "detect/emg/trigger.h"
#include "signal/envelope.h"
#include "signal/spectrum.h"
#include "signal/stream.h"

#define EMG_LEAST_RATE HUM_LEAST_RATE

struct emg_channel {
	struct envelope envelope;
	struct trigger trigger;
	struct spectrum *spectrum; /* of the press under way */
	struct fatigue fatigue;
	double guessed; /* guessed frames for which no block has been left out yet */
};

void emg_channel_init(struct emg_channel *emg, const struct stream_format *format, size_t channel);
void emg_channel_clear(struct emg_channel *emg);
void emg_channel_restart(struct emg_channel *emg, double value);
void emg_channel_end_block(struct emg_channel *emg, const struct input_settings *settings);

/* Returns true when a block of ENVELOPE_SECONDS has ended, and the trigger may have changed. */
static inline bool emg_channel_step(struct emg_channel *emg, const struct input_settings *settings,
				    double value)
{
	if (!envelope_step(&emg->envelope, value))
		return false;
	emg_channel_end_block(emg, settings);
	return true;
}

static inline bool emg_channel_is_pressed(const struct emg_channel *emg)
{
	return emg->trigger.state == TRIGGER_PRESSED;
}

/* Mean squares: at rest, and what the muscle has added to that over the last tenth of a second. */
double emg_channel_rest_power(const struct emg_channel *emg);
double emg_channel_added_power(const struct emg_channel *emg);

/* Fills in every member of a switch but @on. */
void emg_channel_describe(const struct emg_channel *emg, struct control *control);
