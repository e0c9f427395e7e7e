/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Decides where sound goes. Tones and speech take the first of these that works: the device in
 * the settings, the desktop, a card. The alarm takes them all.
 */

#include "output/sound/mixer.h"
#include "output/sound/player.h"
#include "output/sound/relay.h"

#define CARDS_MAX 8

struct speakers {
	struct player chosen, cards[CARDS_MAX];
	struct mixer *mixers[CARDS_MAX];
	struct relay relay;
	bool relay_failed, alarm;
	double retry_chosen_at, retry_cards_at;
};

/* Returns whether anything is playing it. @device may be empty. */
bool speakers_write(struct speakers *speakers, const char *device, const struct block *block,
		    bool alarm);
/* Lets go of every card, so that a desktop can have it. */
void speakers_rest(struct speakers *speakers);
