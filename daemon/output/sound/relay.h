/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * While someone is logged in, their desktop's sound server owns the card, and only programs in
 * their session can reach that server. So the overlay plays the daemon's sound there. It answers
 * each block with a byte that says whether it could.
 */

#include <poll.h>

#include "output/sound/block.h"

#define RELAY_FOLDER "/run/bioinput"

/* The daemon's end. */
struct relay {
	int listener, fd;
	unsigned int unanswered;
	double answered_at;
	bool cannot_play; /* by its last answer */
};

/* With no @folder, nobody ever connects. */
void relay_init(struct relay *relay, const char *folder);
void relay_close(struct relay *relay);
/* Takes in an overlay that has come, its answers, or its going. Never blocks. */
void relay_update(struct relay *relay);
/* What to wait on for the next such news. */
struct pollfd relay_pollfd(const struct relay *relay);
/* Never blocks. False if nobody listens, or they cannot play, or have stopped answering. */
bool relay_write(struct relay *relay, const struct block *block);

/* The session's end, which plays on @device until the daemon hangs up or cannot be reached. */
void relay_play(const char *folder, const char *device);
