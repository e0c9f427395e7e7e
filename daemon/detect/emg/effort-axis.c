// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/emg/effort-axis.h"

#include "signal/running.h"

#define SMOOTH_SECONDS 0.08
#define SUSTAIN_SECONDS 0.3
/* Full effort is at least this many times the resting amplitude. */
#define LEAST_MAXIMUM 3
/* The stored peaks shrink with each contraction, so that the scale follows a fading muscle. */
#define KEPT_SHARE 0.99
/* A peak counts for no more than this many times the next, as it may have been a spasm. */
#define LARGEST_LEAD 1.5

static void keep_peak(struct effort_axis *axis)
{
	double peak = axis->peak;

	for (size_t i = 0; i < EFFORT_AXIS_PEAKS; i++) {
		double old = axis->peaks[i] * KEPT_SHARE;

		axis->peaks[i] = MAX(old, peak);
		peak = MIN(old, peak);
	}
	axis->peak = 0;
}

/* The mean of the three strongest contractions. Until two have ended, the strongest so far. */
static double learned_maximum(const struct effort_axis *axis)
{
	const double *peaks = axis->peaks;

	if (peaks[1] == 0)
		return MAX(peaks[0], MAX(axis->peak, axis->smoothed));
	if (peaks[2] == 0)
		return MIN(peaks[0], LARGEST_LEAD * peaks[1]);
	return (MIN(peaks[0], LARGEST_LEAD * peaks[1]) + peaks[1] + peaks[2]) / 3;
}

void effort_axis_step(struct effort_axis *axis, const struct detector *detector, double seconds,
		      double added_power, double rest_power, const struct control *gate,
		      struct control *control)
{
	double maximum;

	control->available = gate->available;
	control->tired = gate->tired;
	control->effort = gate->effort;
	control->press_line = gate->press_line;
	control->release_line = gate->release_line;
	control->delay = gate->delay;
	if (!gate->on) {
		if (axis->peak > 0)
			keep_peak(axis);
		control->value = axis->smoothed = axis->sustained = 0;
		return;
	}

	follow(&axis->smoothed, sqrt(added_power), seconds / SMOOTH_SECONDS);
	follow(&axis->sustained, axis->smoothed, seconds / SUSTAIN_SECONDS);
	axis->peak = MAX(axis->peak, axis->sustained);
	maximum = detector->settings->maximum ?:
			  MAX(learned_maximum(axis), LEAST_MAXIMUM * sqrt(rest_power));
	control->value = detector_shape_axis(detector, axis->smoothed / maximum);
}
