// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/speakers.h"

static void open_cards(struct speakers *speakers)
{
	int card = -1;

	while (snd_card_next(&card) == 0 && card >= 0 && card < CARDS_MAX) {
		char device[32];

		if (speakers->alarm && !speakers->mixers[card])
			speakers->mixers[card] = mixer_raise(card);
		/* Not "default": that is usually a session's sound server. */
		snprintf(device, sizeof(device), "sysdefault:%d", card);
		if (player_open(&speakers->cards[card], device) && !speakers->alarm)
			return;
	}
}

static bool write_cards(struct speakers *speakers, const struct block *block)
{
	bool open = false, played = false;

	for (size_t i = 0; i < CARDS_MAX; i++)
		open = open || speakers->cards[i].pcm;
	if ((speakers->alarm || !open) && player_may_retry(&speakers->retry_cards_at))
		open_cards(speakers);
	for (size_t i = 0; i < CARDS_MAX; i++)
		played |= player_write(&speakers->cards[i], block, 0);
	return played;
}

bool speakers_write(struct speakers *speakers, const char *device, const struct block *block,
		    bool alarm)
{
	bool played;

	if (alarm != speakers->alarm)
		speakers_rest(speakers);
	speakers->alarm = alarm;

	if (device[0] && player_may_retry(&speakers->retry_chosen_at))
		player_open(&speakers->chosen, device);
	played = player_write(&speakers->chosen, block, 0);
	if (alarm) {
		played |= write_cards(speakers, block);
		return relay_write(&speakers->relay, block) || played;
	}
	if (played || (!speakers->relay_failed && relay_write(&speakers->relay, block)))
		return true;
	/* Going back and forth would stutter, so a card that works keeps the rest of this sound. */
	speakers->relay_failed = write_cards(speakers, block);
	return speakers->relay_failed;
}

void speakers_rest(struct speakers *speakers)
{
	player_close(&speakers->chosen);
	for (size_t i = 0; i < CARDS_MAX; i++) {
		player_close(&speakers->cards[i]);
		mixer_restore(TAKE_PTR(speakers->mixers[i]));
	}
	speakers->relay_failed = false;
	speakers->retry_chosen_at = speakers->retry_cards_at = 0;
}
