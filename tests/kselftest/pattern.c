// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <unistd.h>

#include "pattern.h"

#define BLOCK_FRAMES 128

/* The first channel counts; the others jump about the whole range. */
static int32_t pattern_code(uint32_t index, int channel)
{
	if (!channel)
		return (int32_t)index;
	return (int32_t)((index * INPUTS + channel) * 2654435761U) >> 8;
}

bool pattern_write(int fd, int count, int32_t range_nv)
{
	int32_t block[BLOCK_FRAMES][INPUTS];

	for (int index = 0; index < count;) {
		int filled = 0;

		for (; filled < BLOCK_FRAMES && index < count; filled++, index++) {
			for (int i = 0; i < INPUTS; i++)
				block[filled][i] = (int32_t)lround((double)pattern_code(index, i) *
								   range_nv / MAX_CODE);
		}
		ssize_t size = filled * (ssize_t)sizeof(block[0]);

		if (write(fd, block, size) != size)
			return false;
	}
	return true;
}

void tally_add(struct tally *tally, const struct scan *scan, int channels)
{
	for (int i = 1; i < channels; i++) {
		if (scan->codes[i] != pattern_code(scan->codes[0], i)) {
			tally->wrong++;
			return;
		}
	}

	if (tally->received++) {
		long moved = scan->codes[0] - tally->last.codes[0];
		long counted = scan->frame - tally->last.frame;

		tally->lost += moved > 1 ? moved - 1 : 0;
		tally->repeated += moved < 1;
		tally->gaps += counted > 1;
		tally->miscounted += counted != moved;
		tally->hidden += counted == 1 && moved != 1;
	}
	tally->last = *scan;
}
