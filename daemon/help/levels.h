/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The last half minute of one activity, in decibels, and its level at rest. */

#include "help/pace.h"

#define LEVELS_KEPT 2048 /* steps: the longest hold and more, as a power of two */
#define LEVELS_MAX_WINDOW 32 /* ticks */

/* Starts zeroed. */
struct levels {
	/* The pace in whole numbers, worked out once: every channel takes every tick. */
	double step;
	unsigned int window_ticks, step_ticks, pause_steps, memory_steps;

	float powers[LEVELS_MAX_WINDOW];
	unsigned int ticks, ticks_in_step;
	unsigned int good_ticks, missing_ticks; /* in a row */

	float kept[LEVELS_KEPT];
	uint64_t count; /* since the signal was last lost */
	double pause_sum;
	double pause; /* the mean over the last rest_window */
	double lowest[2]; /* @pause, in this rest_memory and in the one before */
	double scatter; /* at rest, the mean change over a rest_window */
};

enum levels_news {
	LEVELS_NONE,
	LEVELS_STEP,
	LEVELS_LOST, /* no signal, for longer than a gap in the stream explains */
};

/* Takes the activity's power at each tick. Across a short gap the last level goes on. */
enum levels_news levels_add(struct levels *levels, const struct pace *pace, double power);

/* @steps is less than levels_known(). */
static inline double level_ago(const struct levels *levels, size_t steps)
{
	return levels->kept[(levels->count - 1 - steps) % LEVELS_KEPT];
}

static inline size_t levels_known(const struct levels *levels)
{
	return MIN(levels->count, LEVELS_KEPT);
}

static inline double levels_rest(const struct levels *levels)
{
	return MIN(levels->lowest[0], levels->lowest[1]);
}

/* How far above rest @line lies. */
static inline double levels_lowest_line(const struct levels *levels, struct lowest_line line)
{
	return MAX(line.decibels, line.scatters * levels->scatter);
}

struct burst {
	double peak;
	bool is_knock; /* or a heartbeat: all of its energy came at once */
};

/* Describes the effort that lasted @seconds and ended @ago seconds ago. */
struct burst levels_burst(const struct levels *levels, const struct pace *pace, double ago,
			  double seconds);

/* The level of the mean power, from @newest to just before @oldest steps ago. */
double levels_mean_power(const struct levels *levels, size_t newest, size_t oldest);
