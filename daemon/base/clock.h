/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include <time.h>

/* Seconds on a clock that nobody can set. */
static inline double clock_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec * 1e-9;
}

static inline struct timespec timespec_from_seconds(double seconds)
{
	time_t whole = seconds;

	return (struct timespec){ .tv_sec = whole, .tv_nsec = (seconds - whole) * 1e9 };
}
