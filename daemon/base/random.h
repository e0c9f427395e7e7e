/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Seeded pseudo-random numbers that are the same on every machine. Not for secrets. */

#include <math.h>
#include <stdint.h>

struct random {
	uint64_t state; /* any value is a seed */
};

/* SplitMix64. */
static inline uint64_t random_next(struct random *random)
{
	uint64_t mixed = random->state += 0x9e3779b97f4a7c15;

	mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
	mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
	return mixed ^ mixed >> 31;
}

/* From 0 up to, but not including, 1. */
static inline double random_uniform(struct random *random)
{
	return (random_next(random) >> 11) * 0x1p-53;
}

static inline unsigned int random_below(struct random *random, unsigned int limit)
{
	return random_next(random) % limit;
}

/* Mean 0, standard deviation 1, by the polar method. */
static inline double random_normal(struct random *random)
{
	double x, y, square;

	do {
		x = 2 * random_uniform(random) - 1;
		y = 2 * random_uniform(random) - 1;
		square = x * x + y * y;
	} while (square >= 1 || square == 0);
	return x * sqrt(-2 * log(square) / square);
}
