// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/calm.h"

#include <math.h>

#include "base/alloc.h"

void calm_add(struct calm *calm, const struct density *window)
{
	double unrest = density_power(window, 2, 7) + density_power(window, 15, 45);
	size_t level = clamp(log2(unrest) + CALM_CLASSES / 2.0, 0, CALM_CLASSES - 1);

	calm->bins = MIN(window->count, CALM_BINS);
	calm->bin_hz = window->bin_hz;
	if (!calm->windows[level]++)
		calm->sums[level] = new0(double, calm->bins);
	for (size_t i = 0; i < calm->bins; i++)
		calm->sums[level][i] += window->power[i];
}

void calm_clear(struct calm *calm)
{
	for (size_t i = 0; i < CALM_CLASSES; i++)
		free(calm->sums[i]);
	*calm = (struct calm){ 0 };
}

struct density calm_average(const struct calm *calm, double power[CALM_BINS], size_t *windows)
{
	size_t all = 0, below = 0;

	for (size_t i = 0; i < CALM_CLASSES; i++)
		all += calm->windows[i];
	memset(power, 0, CALM_BINS * sizeof(*power));
	*windows = 0;
	for (size_t level = 0; level < CALM_CLASSES && 2 * below < all; level++) {
		below = *windows;
		*windows += calm->windows[level];
		for (size_t i = 0; calm->sums[level] && i < calm->bins; i++)
			power[i] += calm->sums[level][i];
	}
	for (size_t i = 0; i < calm->bins; i++)
		power[i] /= *windows;
	return (struct density){ calm->bins, calm->bin_hz ?: 1, power };
}
