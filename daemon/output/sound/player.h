/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* One ALSA device. A zeroed player is closed. */

#include <alsa/asoundlib.h>

#include "output/sound/block.h"

/* Playing starts with this much in hand. The rest of the buffer is for a device slow to wake. */
#define START_BLOCKS 4
#define BUFFER_BLOCKS 24
/* A device that takes nothing for this long is not playing. */
#define STALL_SECONDS 1

/* A bit for each of ALSA's card numbers. */
typedef uint8_t card_set;
#define CARDS_MAX 8
#define CARD(number) ((card_set)((unsigned int)(number) < CARDS_MAX ? 1 << (number) : 0))
#define ALL_CARDS UINT8_MAX

struct player {
	snd_pcm_t *pcm;
	int card; /* or -1 for a device that is on none */
	int failure; /* why it last did not open: a negative errno */
	double took_at;
};

/* Opening is costly, so a device that is missing or busy is tried only now and then. */
bool player_may_retry(double *retry_at);
bool player_open(struct player *player, const char *device);
bool player_open_card(struct player *player, int card);
/* Empty while it is closed. */
card_set player_card(const struct player *player);
/*
 * Waits up to @wait_ms for room, and drops the block if there is none. Closes a device that
 * fails or has stalled, and returns whether it is still open.
 */
bool player_write(struct player *player, const struct block *block, int wait_ms);
void player_close(struct player *player);
