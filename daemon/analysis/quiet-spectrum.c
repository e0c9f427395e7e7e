// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/quiet-spectrum.h"

#include <math.h>

#include "base/alloc.h"

void quiet_spectrum_add(struct quiet_spectrum *quiet, const struct density *window)
{
	double unrest = density_power(window, 2, 7) + density_power(window, 15, 45);
	size_t level = clamp(log2(unrest) + QUIET_CLASSES / 2.0, 0, QUIET_CLASSES - 1);

	quiet->bins = MIN(window->count, QUIET_BINS);
	quiet->bin_hz = window->bin_hz;
	if (!quiet->windows[level]++)
		quiet->sums[level] = new0(double, quiet->bins);
	for (size_t i = 0; i < quiet->bins; i++)
		quiet->sums[level][i] += window->power[i];
}

void quiet_spectrum_clear(struct quiet_spectrum *quiet)
{
	for (size_t i = 0; i < QUIET_CLASSES; i++)
		free(quiet->sums[i]);
	*quiet = (struct quiet_spectrum){ 0 };
}

struct density quiet_spectrum_average(const struct quiet_spectrum *quiet, double power[QUIET_BINS],
				      size_t *windows)
{
	size_t all = 0, below = 0;

	for (size_t i = 0; i < QUIET_CLASSES; i++)
		all += quiet->windows[i];
	memset(power, 0, QUIET_BINS * sizeof(*power));
	*windows = 0;
	for (size_t level = 0; level < QUIET_CLASSES && 2 * below < all; level++) {
		below = *windows;
		*windows += quiet->windows[level];
		for (size_t i = 0; quiet->sums[level] && i < quiet->bins; i++)
			power[i] += quiet->sums[level][i];
	}
	for (size_t i = 0; i < quiet->bins; i++)
		power[i] /= *windows;
	return (struct density){ quiet->bins, quiet->bin_hz ?: 1, power };
}
