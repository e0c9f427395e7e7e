/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Where the person is and what they are writing, for another controller to go on from. It never
 * holds a password. It is plain data that one daemon leaves for the next, so a change of its
 * layout needs a new BOOKMARK_VERSION, and whoever reads one trusts nothing in it.
 */

#include "base/macro.h"

#define BOOKMARK_VERSION 1
#define MESSAGE_SIZE 1024
#define PHRASE_SIZE 512 /* a board's button says up to 499 bytes */
#define MODE_NAME_SIZE 16

/* control/writer.h describes these. The flags are bytes, of which any value is valid. */
struct writer_bookmark {
	char message[MESSAGE_SIZE], phrase[PHRASE_SIZE];
	uint16_t fence, hidden_length;
	uint8_t finished, soft_space, sent, hidden;
};

struct bookmark {
	/* What the settings said. Where they now say something else, they win. */
	char profile[256], first_mode[MODE_NAME_SIZE];
	uint8_t send;

	char mode[MODE_NAME_SIZE], previous_mode[MODE_NAME_SIZE];
	uint8_t sending;
	struct writer_bookmark writer;
};
