/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Sound goes to every loudspeaker, since nothing tells which of them somebody can hear: to the
 * device in the settings, through the desktop to the cards that it has, and straight to the rest.
 */

#include "output/sound/mixer.h"
#include "output/sound/player.h"
#include "output/sound/relay.h"

struct mix {
	struct block aloud; /* words and the alarm */
	struct block guidance; /* tones and cues: for the device in the settings, if that works */
	bool urgent; /* turns muted loudspeakers up */
};

struct speakers {
	struct player chosen, cards[CARDS_MAX];
	struct mixer *mixers[CARDS_MAX];
	card_set unplugged;
	struct relay relay;
	unsigned int urgent_blocks;
	double retry_chosen_at, retry_cards_at;
};

/* Returns whether it can be heard anywhere. @device may be empty. */
bool speakers_write(struct speakers *speakers, const char *device, const struct mix *mix);
/* Lets go of every card, so that a desktop can have it. */
void speakers_rest(struct speakers *speakers);
