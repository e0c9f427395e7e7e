/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Statistics that are kept up one value at a time. */

#include <math.h>

#include "base/macro.h"

/* The gain of a one-pole smoother that is stepped every @step seconds. */
static inline double smoothing_gain(double step, double time_constant)
{
	return -expm1(-step / time_constant);
}

static inline double follow(double *smoothed, double value, double gain)
{
	return *smoothed += gain * (value - *smoothed);
}

/* The power of Gaussian noise whose mean absolute value is @mean. */
static inline double power_from_rectified(double mean)
{
	return M_PI / 2 * mean * mean;
}

/* Welford's mean and variance. Starts zeroed. */
struct moments {
	double count, mean, squares;
};

static inline void moments_add(struct moments *moments, double value)
{
	double before = value - moments->mean;

	moments->mean += before / ++moments->count;
	moments->squares += before * (value - moments->mean);
}

static inline double moments_deviation(const struct moments *moments)
{
	return moments->count > 1 ? sqrt(moments->squares / (moments->count - 1)) : 0;
}
