/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A signal in which every frame differs and says which it is, so that any slip shows. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define INPUTS 8
#define MAX_CODE 0x7fffff

/* The input that gives the greatest code, at each family's default gain and reference. */
#define ADS1298_RANGE_NV 400000000
#define ADS1299_RANGE_NV 187500000

struct scan {
	int32_t codes[INPUTS];
	uint32_t frame;
	uint32_t status;
	int64_t ns;
};

struct tally {
	long received;
	/* Frames of the pattern that never came. */
	long lost;
	/* Frames that came again, or out of order. */
	long repeated;
	/* Frames that are not in the pattern. */
	long wrong;
	/* Gaps in the frame counter, steps where it miscounted, and losses that it hid. */
	long gaps;
	long miscounted;
	long hidden;
	struct scan last;
};

/* Writes frames 0 to count - 1 as the emulator takes them. Returns false on failure. */
bool pattern_write(int fd, int count, int32_t range_nv);

void tally_add(struct tally *tally, const struct scan *scan, int channels);
