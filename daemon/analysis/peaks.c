// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/peaks.h"

#include <math.h>

#define MAX_BIN_HZ 2
#define HUM_RATIO 5
#define ALPHA_RATIO 2.5
#define ALPHA_LOW_HZ 7.5
#define ALPHA_HIGH_HZ 13

static const struct peak no_peak = { NAN, NAN, NAN };

/* The median power from @low_hz to @high_hz, from at most 64 of its bins; NAN if there are none. */
static double typical_power(const struct density *density, double low_hz, double high_hz)
{
	size_t first = ceil(low_hz / density->bin_hz), count = 0;
	size_t end = MIN(high_hz / density->bin_hz + 1, density->count);
	double sorted[64];

	for (size_t i = first; i < end; i += howmany(end - first, ARRAY_SIZE(sorted))) {
		size_t at = count++;

		for (; at > 0 && sorted[at - 1] > density->power[i]; at--)
			sorted[at] = sorted[at - 1];
		sorted[at] = density->power[i];
	}
	return count ? sorted[count / 2] : NAN;
}

/* What the band has beyond @background, and where the middle of that lies. */
static struct peak measure_peak(const struct density *density, double hz, double half_width,
				double background, double ratio)
{
	double sum = 0, moment = 0;

	for (size_t i = MAX(0, ceil((hz - half_width) / density->bin_hz));
	     i < density->count && i * density->bin_hz <= hz + half_width; i++) {
		double excess = MAX(0, density->power[i] - background);

		sum += excess;
		moment += excess * i * density->bin_hz;
	}
	return (struct peak){ moment / sum, sqrt(sum * density->bin_hz), 10 * log10(ratio) };
}

/* The ratio to the background that noise alone will hardly reach. */
static double chance_ratio(double windows)
{
	return 1 + 5 / sqrt(windows) + 15.0 / windows;
}

struct peak find_hum(const struct density *density, size_t windows)
{
	struct peak best = no_peak;

	if (!windows || density->bin_hz > MAX_BIN_HZ)
		return no_peak;
	for (int mains = 50; mains <= 60; mains += 10) {
		/* The converter's clock can be 2 % off. */
		double hz = density_peak_hz(density, 0.97 * mains, 1.03 * mains);
		double background = typical_power(density, mains - 9, mains + 9), ratio;
		struct peak peak;

		if (isnan(hz))
			continue;
		ratio = density->power[lround(hz / density->bin_hz)] / background;
		peak = measure_peak(density, hz, 2.1 * density->bin_hz, background, ratio);
		/* One bin varies more than the three that alpha is judged by. */
		if (ratio > MAX(HUM_RATIO, chance_ratio(windows / 2.0)) && !(peak.rms < best.rms))
			best = peak;
	}
	return best;
}

static double mean_power(const struct density *density, double hz, double half_width)
{
	size_t middle = lround(hz / density->bin_hz), reach = half_width / density->bin_hz;
	double sum = 0;

	for (size_t i = middle - reach; i <= middle + reach; i++)
		sum += density->power[i];
	return sum / (2 * reach + 1);
}

/*
 * Alpha is a hill: higher than the spectrum on both sides of it, and well above the slope between
 * them. It is also stronger than the band of the muscles, whose firing can make a small hill too.
 */
struct peak find_alpha(const struct density *density, size_t windows)
{
	double needed = MAX(ALPHA_RATIO, chance_ratio(windows));
	double muscles = typical_power(density, 25, 120);
	struct peak best = no_peak;

	if (!windows || density->bin_hz > 1 || density->count * density->bin_hz < 20)
		return no_peak;
	for (size_t i = ceil(ALPHA_LOW_HZ / density->bin_hz); i * density->bin_hz <= ALPHA_HIGH_HZ;
	     i++) {
		double hz = i * density->bin_hz, power = mean_power(density, hz, 0.5);
		double below = typical_power(density, hz - 4, hz - 2);
		double above = typical_power(density, hz + 2, hz + 5);
		double background = sqrt(below * above), ratio = power / background;

		if (power < 1.5 * MAX(below, above) || power < 2 * muscles || !(ratio > needed) ||
		    10 * log10(ratio) < best.db)
			continue;
		best = measure_peak(density, hz, 1.5, background, ratio);
	}
	return best;
}
