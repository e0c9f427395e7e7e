/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * An input that names no channels works for as long as any of them has a signal, even one with
 * nothing but noise. This tells whether those that are left have the muscle under them.
 */

#include "help/listener.h"

/* What is known of one activity. Starts zeroed. */
struct heard_channel {
	struct listener listener;
	bool worked; /* for long enough to have had electrodes */
	unsigned int efforts;
	unsigned int efforts_since_loss; /* of any channel */
};

/* Takes the news of listener @index. There is one of @channels for each of @activities. */
void dead_muscle_note(const struct activities *activities, struct heard_channel *channels,
		      size_t index, unsigned int news);
bool dead_muscle_in(const struct activities *activities, const struct heard_channel *channels,
		    size_t input);
