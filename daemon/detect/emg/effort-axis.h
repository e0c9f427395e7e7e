/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Turns a muscle's amplitude into an axis from 0 to 1, and learns what full effort is. */

#include "detect/detector.h"

#define EFFORT_AXIS_PEAKS 3

/* Starts zeroed. Amplitudes are RMS. */
struct effort_axis {
	double smoothed, sustained;
	double peak; /* of this contraction */
	double peaks[EFFORT_AXIS_PEAKS]; /* the strongest contractions, in falling order */
};

/*
 * Sets @control from the power that the muscle has added to its resting power. The axis is 0 unless
 * @gate is on, so whatever does not press a switch does not move an axis either. Call it every
 * @seconds.
 */
void effort_axis_step(struct effort_axis *axis, const struct detector *detector, double seconds,
		      double added_power, double rest_power, const struct control *gate,
		      struct control *control);
