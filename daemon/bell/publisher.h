/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * A thread that keeps the state published, through any failure of the broker or the network.
 * No call here waits for either. It lasts as long as the process, whose end is the last will.
 */

#include "bell/messages.h"

struct publisher;

int publisher_new(struct publisher **ret, struct error *error);

void publisher_configure(struct publisher *publisher, const struct mqtt_settings *settings,
			 const struct language *language);
/* Only the latest is kept. */
void publisher_set_state(struct publisher *publisher, const char *state);
/*
 * Returns 1 if connected, 0 during the first attempt, and otherwise what is wrong. Call it every
 * second: it also breaks off an attempt that has lasted too long.
 */
int publisher_check(struct publisher *publisher, double now, struct error *error);
