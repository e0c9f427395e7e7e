/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Turns a muscle's amplitude into an axis from 0 to 1, and learns what full effort is. */

#include "detect/detector.h"

#define GAUGE_PEAKS 3

/* Starts zeroed. Amplitudes are RMS. */
struct gauge {
	double smoothed, sustained;
	double peak; /* of this contraction */
	double peaks[GAUGE_PEAKS]; /* the strongest contractions, in falling order */
};

/*
 * Sets @axis from the power that the muscle has added to its resting power. The axis is 0 unless
 * @gate is on, so whatever does not press a switch does not move an axis either. Call it every
 * @seconds.
 */
void gauge_step(struct gauge *gauge, const struct detector *detector, double seconds,
		double added_power, double rest_power, const struct control *gate,
		struct control *axis);
