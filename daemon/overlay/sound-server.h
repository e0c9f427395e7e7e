/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * PipeWire or PulseAudio, through libpulse, for the length of one sound. It plays on every real
 * output, since the default one may be an empty jack. Each call may wait for up to two seconds.
 */

#include "output/sound/relay.h"

struct sound_server;

/* NULL if none answers. */
struct sound_server *sound_server_new(void);
/* Puts back the volumes that an urgent sound turned up. */
void sound_server_free(struct sound_server *server);
/* Fills in @answer. False if the server has gone. */
bool sound_server_play(struct sound_server *server, const struct relay_block *packet,
		       struct relay_answer *answer);
