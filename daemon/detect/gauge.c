// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/gauge.h"

#include "signal/running.h"

#define SMOOTH_SECONDS 0.08
#define SUSTAIN_SECONDS 0.3
/* Full effort is at least this many times the resting amplitude. */
#define LEAST_MAXIMUM 3
/* Each contraction wears the old peaks down, so that the scale follows a fading muscle. */
#define KEPT_SHARE 0.99
/* A peak counts for no more than this many times the next, as it may have been a spasm. */
#define LARGEST_LEAD 1.5

static void keep_peak(struct gauge *gauge)
{
	double peak = gauge->peak;

	for (size_t i = 0; i < GAUGE_PEAKS; i++) {
		double old = gauge->peaks[i] * KEPT_SHARE;

		gauge->peaks[i] = MAX(old, peak);
		peak = MIN(old, peak);
	}
	gauge->peak = 0;
}

/* The mean of the three strongest contractions. The first is its own measure. */
static double learned_maximum(const struct gauge *gauge)
{
	const double *peaks = gauge->peaks;

	if (peaks[1] == 0)
		return MAX(peaks[0], MAX(gauge->peak, gauge->smoothed));
	if (peaks[2] == 0)
		return MIN(peaks[0], LARGEST_LEAD * peaks[1]);
	return (MIN(peaks[0], LARGEST_LEAD * peaks[1]) + peaks[1] + peaks[2]) / 3;
}

void gauge_step(struct gauge *gauge, const struct detector *detector, double seconds,
		double added_power, double rest_power, const struct control *gate,
		struct control *axis)
{
	double maximum;

	axis->available = gate->available;
	axis->tired = gate->tired;
	axis->effort = gate->effort;
	axis->press_line = gate->press_line;
	axis->release_line = gate->release_line;
	axis->delay = gate->delay;
	if (!gate->on) {
		if (gauge->peak > 0)
			keep_peak(gauge);
		axis->value = gauge->smoothed = gauge->sustained = 0;
		return;
	}

	follow(&gauge->smoothed, sqrt(added_power), seconds / SMOOTH_SECONDS);
	follow(&gauge->sustained, gauge->smoothed, seconds / SUSTAIN_SECONDS);
	gauge->peak = MAX(gauge->peak, gauge->sustained);
	maximum = detector->settings->maximum ?:
			  MAX(learned_maximum(gauge), LEAST_MAXIMUM * sqrt(rest_power));
	axis->value = detector_shape_axis(detector, gauge->smoothed / maximum);
}
