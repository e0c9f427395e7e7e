/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * While someone is logged in, their desktop's sound server owns the cards, and only programs in
 * their session can reach that server. So the overlay plays the daemon's sound there, and answers
 * each block.
 */

#include <poll.h>

#include "output/sound/player.h"

#define RELAY_FOLDER "/run/bioinput"
#define RELAY_SOCKET_NAME "sound"
/* A block this old is not played, and an overlay this slow is passed over. */
#define RELAY_LATE_SECONDS 1

/* An overlay outlives an upgrade, so these two may grow only at their ends. */
struct relay_block {
	double made_at;
	struct block block;
	bool urgent; /* it must be heard even where the desktop is muted */
	card_set taken; /* the daemon plays on these itself */
};

struct relay_answer {
	uint8_t heard;
	card_set cards; /* the desktop can play on these */
};

/* The daemon's end. overlay/sound.c is the other. */
struct relay {
	int listener, fd;
	unsigned int unanswered;
	double answered_at;
	struct relay_answer answer; /* the last */
};

/* With no @folder, nobody ever connects. */
void relay_init(struct relay *relay, const char *folder);
void relay_close(struct relay *relay);
/* Takes in an overlay that has come, its answers, or its going. Never blocks. */
void relay_update(struct relay *relay);
/* What to wait on for the next such news. */
struct pollfd relay_pollfd(const struct relay *relay);
/* The cards to leave to the desktop. */
card_set relay_cards(const struct relay *relay);
/* Never blocks. False if nobody listens, or they cannot be heard, or have stopped answering. */
bool relay_write(struct relay *relay, const struct block *block, bool urgent, card_set taken);
