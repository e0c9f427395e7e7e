/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* All sound is mixed into one stream of these blocks, whoever plays it in the end. */

#include "base/macro.h"

/* daemon/data/speech/asound.conf has the same rate. */
#define SOUND_RATE 22050
#define BLOCK_SAMPLES 441
#define BLOCK_SECONDS ((double)BLOCK_SAMPLES / SOUND_RATE)

struct block {
	int16_t samples[BLOCK_SAMPLES];
};

static inline void block_add(struct block *block, size_t index, double sample)
{
	block->samples[index] =
		(int16_t)clamp(block->samples[index] + sample, INT16_MIN, INT16_MAX);
}
