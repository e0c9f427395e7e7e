// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/speakers.h"

/*
 * The alarm does not rest on the desktop's word. After this long, in which a working desktop has
 * opened its cards, they are tried directly too.
 */
#define TRUST_BLOCKS (2 / BLOCK_SECONDS)

static void open_cards(struct speakers *speakers)
{
	card_set desktop =
		speakers->urgent_blocks < TRUST_BLOCKS ? relay_cards(&speakers->relay) : 0;
	card_set chosen = player_card(&speakers->chosen);
	int card = -1;

	while (snd_card_next(&card) == 0 && card >= 0 && card < CARDS_MAX) {
		struct player *player = &speakers->cards[card];
		bool was_open = player->pcm;

		if (desktop & ~chosen & CARD(card) && !was_open)
			continue;
		if (speakers->urgent_blocks && !speakers->mixers[card])
			speakers->mixers[card] = mixer_raise(card);
		if (chosen & CARD(card) || !player_open_card(player, card))
			continue;
		if (!was_open || speakers->unplugged & CARD(card)) {
			speakers->unplugged &= ~CARD(card);
			speakers->unplugged |= mixer_jacks_are_empty(card) ? CARD(card) : 0;
		}
	}
}

static void restore_mixers(struct speakers *speakers)
{
	for (size_t i = 0; i < CARDS_MAX; i++)
		mixer_restore(TAKE_PTR(speakers->mixers[i]));
	speakers->urgent_blocks = 0;
}

static bool write_others(struct speakers *speakers, const struct block *block, bool urgent)
{
	card_set playing = 0;

	if (player_may_retry(&speakers->retry_cards_at))
		open_cards(speakers);
	for (size_t i = 0; i < CARDS_MAX; i++)
		if (player_write(&speakers->cards[i], block, 0))
			playing |= CARD(i);
	return relay_write(&speakers->relay, block, urgent,
			   playing | player_card(&speakers->chosen)) ||
	       playing & ~speakers->unplugged;
}

bool speakers_write(struct speakers *speakers, const char *device, const struct mix *mix)
{
	struct block all = mix->aloud;
	bool chosen_plays;

	for (size_t i = 0; i < BLOCK_SAMPLES; i++)
		block_add(&all, i, mix->guidance.samples[i]);
	if (!mix->urgent)
		restore_mixers(speakers);
	else if (speakers->urgent_blocks++ == 0)
		speakers->retry_cards_at = 0;

	if (device[0] && player_may_retry(&speakers->retry_chosen_at))
		player_open(&speakers->chosen, device);
	chosen_plays = player_write(&speakers->chosen, &all, 0);
	return write_others(speakers, chosen_plays ? &mix->aloud : &all, mix->urgent) ||
	       chosen_plays;
}

void speakers_rest(struct speakers *speakers)
{
	player_close(&speakers->chosen);
	for (size_t i = 0; i < CARDS_MAX; i++)
		player_close(&speakers->cards[i]);
	restore_mixers(speakers);
	speakers->retry_chosen_at = speakers->retry_cards_at = 0;
}
