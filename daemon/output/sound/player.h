/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* One ALSA device. A zeroed player is closed. */

#include <alsa/asoundlib.h>

#include "output/sound/block.h"

struct player {
	snd_pcm_t *pcm;
	double took_at;
};

/* Opening is costly, so a device that is missing or busy is tried only now and then. */
bool player_may_retry(double *retry_at);
bool player_open(struct player *player, const char *device);
/*
 * Waits up to @wait_ms for room, and drops the block if there is none. Closes a device that
 * fails or has stalled, and returns whether it is still open.
 */
bool player_write(struct player *player, const struct block *block, int wait_ms);
void player_close(struct player *player);
