/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Guesses the samples that one channel lost, by linear prediction from those before.
 *
 * What is predictable carries on through the gap: offset, drift, hum of any frequency, a rhythm.
 * What is not, such as noise, effort or a knock, dies away. So filters cross the gap without
 * ringing, and a guess holds no effort that was not there.
 */

#include "base/macro.h"

#define GAP_LONGEST_SECONDS 0.05

struct gap_filler {
	size_t stride; /* a fast stream is predicted from every so many of its samples */
	double *history; /* a circular buffer */
	size_t mask; /* its size, a power of two, less one */
	uint64_t count; /* since the restart */
};

void gap_filler_init(struct gap_filler *filler, double rate);
void gap_filler_clear(struct gap_filler *filler);

static inline void gap_filler_restart(struct gap_filler *filler)
{
	filler->count = 0;
}

static inline void gap_filler_add(struct gap_filler *filler, double sample)
{
	filler->history[filler->count++ & filler->mask] = sample;
}

/* An earlier sample, real or guessed. @samples is 1 for the latest. */
static inline double gap_filler_ago(const struct gap_filler *filler, size_t samples)
{
	return filler->history[(filler->count - samples) & filler->mask];
}

/* Adds @lost guesses, GAP_LONGEST_SECONDS at most. Adds none before the first sample. */
void gap_filler_fill(struct gap_filler *filler, size_t lost);
