// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/trained/armband.h"

#include <math.h>

#include "signal/matrix.h"

#define MOST_NEIGHBOUR_DIFFERENCE 0.8 /* as a share of that between any two */
#define MOST_SEAM_DIFFERENCE 1.6
#define EFFORT_LOG_POWER 0.5 /* over the quietest class */
#define MEMORY_SECONDS 60 /* of effort */
/* Another placement wins if its misfit is under this share of the trained one's, less BETTER_BY. */
#define BETTER_SHARE 0.7
#define BETTER_BY 0.5

static void find_powers(const double *features, size_t count, double *powers)
{
	for (size_t i = 0; i < count; i++)
		powers[i] = (features[triangle_index(i, i)] +
			     features[triangle_index(count + i, count + i)]) /
			    2;
}

static double mean_of(const double *values, size_t count)
{
	double sum = 0;

	for (size_t i = 0; i < count; i++)
		sum += values[i];
	return sum / count;
}

/* How differently two channels respond to the gestures, whatever their gains. */
static double difference(const struct armband_patterns *patterns, size_t labels, size_t a, size_t b)
{
	double sum = 0, squares = 0;

	for (size_t i = 0; i < labels; i++) {
		double gap = patterns->of[i][a] - patterns->of[i][b];

		sum += gap;
		squares += gap * gap;
	}
	return squares - sum * sum / labels;
}

void armband_find_patterns(struct armband_patterns *patterns, const struct classifier *classifier,
			   const struct class_means *means, size_t count)
{
	size_t labels = classifier->label_count;
	double neighbours = 0, any = 0, seam;

	for (size_t i = 0; i < classifier->class_count; i++)
		find_powers(means->of[i], count, patterns->of[i]);
	patterns->channel_count = 0;
	if (count < ARMBAND_LEAST_CHANNELS || labels < 3)
		return;
	for (size_t a = 0; a < count; a++) {
		neighbours += difference(patterns, labels, a, (a + 1) % count);
		for (size_t b = 0; b < count; b++)
			any += difference(patterns, labels, a, b) / (count - 1);
	}
	seam = count * difference(patterns, labels, 0, count - 1);
	if (neighbours < MOST_NEIGHBOUR_DIFFERENCE * any && seam < MOST_SEAM_DIFFERENCE * any)
		patterns->channel_count = count;
}

/* Which channel now lies where @channel did. */
static size_t moved(size_t channel, size_t placement, size_t count)
{
	return ((placement < count ? channel : count - channel) + placement) % count;
}

/* The mean squared difference from the nearest class, whatever the effort. */
static double misfit(const struct armband_patterns *patterns, size_t classes, const double *powers,
		     size_t placement)
{
	size_t count = patterns->channel_count;
	double least = INFINITY;

	for (size_t kind = 0; kind < classes; kind++) {
		double sum = 0, squares = 0;

		for (size_t i = 0; i < count; i++) {
			double gap = powers[moved(i, placement, count)] - patterns->of[kind][i];

			sum += gap / count;
			squares += gap * gap / count;
		}
		least = MIN(least, squares - sum * sum);
	}
	return least;
}

/* Hours of rest say nothing of the placement, and must not outweigh the gestures. */
static bool is_effort(const struct armband_patterns *patterns, const struct classifier *classifier,
		      const double *powers)
{
	double quietest = INFINITY;

	for (size_t i = 0; i < classifier->class_count; i++)
		quietest = MIN(quietest, mean_of(patterns->of[i], patterns->channel_count));
	return mean_of(powers, patterns->channel_count) > quietest + EFFORT_LOG_POWER;
}

static void weigh_placements(struct armband *armband, const struct armband_patterns *patterns,
			     size_t classes, const double *powers, double seconds)
{
	size_t best = 0;

	for (size_t i = 0; i < 2 * patterns->channel_count; i++) {
		armband->misfits[i] += seconds * (misfit(patterns, classes, powers, i) -
						  armband->misfits[i] / MEMORY_SECONDS);
		if (armband->misfits[i] < armband->misfits[best])
			best = i;
	}
	armband->placement =
		armband->misfits[best] < BETTER_SHARE * armband->misfits[0] - BETTER_BY ? best : 0;
}

void armband_correct(struct armband *armband, const struct armband_patterns *patterns,
		     const struct classifier *classifier, const double *features, double seconds,
		     double *corrected)
{
	size_t count = patterns->channel_count, from[2 * MODEL_MAX_TRACES];
	double powers[MODEL_MAX_TRACES];

	find_powers(features, count, powers);
	if (is_effort(patterns, classifier, powers))
		weigh_placements(armband, patterns, classifier->class_count, powers, seconds);

	for (size_t row = 0; row < 2 * count; row++) {
		from[row] = row / count * count + moved(row % count, armband->placement, count);
		for (size_t column = 0; column <= row; column++)
			*corrected++ = features[triangle_index(from[row], from[column])];
	}
}
