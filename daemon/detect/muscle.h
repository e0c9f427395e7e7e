/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* One channel of EMG: its power, whether it is pressed, and how tired it is. */

#include "detect/controls.h"
#include "detect/fatigue.h"
#include "detect/trigger.h"
#include "signal/envelope.h"
#include "signal/spectrum.h"
#include "signal/stream.h"

#define MUSCLE_LEAST_RATE HUM_LEAST_RATE

struct muscle {
	struct envelope envelope;
	struct trigger trigger;
	struct spectrum *spectrum; /* of the press under way */
	struct fatigue fatigue;
	double guessed; /* frames, less those that have been made up for */
};

void muscle_init(struct muscle *muscle, const struct stream_format *format, size_t channel);
void muscle_clear(struct muscle *muscle);
void muscle_restart(struct muscle *muscle, double value);
void muscle_end_block(struct muscle *muscle, const struct input_settings *settings);

/* Returns true once in ENVELOPE_SECONDS, when there is news. */
static inline bool muscle_step(struct muscle *muscle, const struct input_settings *settings,
			       double value)
{
	if (!envelope_step(&muscle->envelope, value))
		return false;
	muscle_end_block(muscle, settings);
	return true;
}

static inline bool muscle_is_pressed(const struct muscle *muscle)
{
	return muscle->trigger.state == TRIGGER_PRESSED;
}

/* Mean squares: at rest, and what the muscle has added to that over the last tenth of a second. */
double muscle_rest_power(const struct muscle *muscle);
double muscle_added_power(const struct muscle *muscle);

/* Sets all of a switch but @on. */
void muscle_describe(const struct muscle *muscle, struct control *control);
