/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What is still to be said, and the sound of it. Never blocks. */

#include "config/sections/output.h"
#include "output/sound/speech-protocol.h"

#define UTTERANCES_MAX 256

struct utterance {
	struct speech_request *request;
	bool is_cue;
};

struct voice {
	const char *socket_path;
	struct utterance queue[UTTERANCES_MAX];
	size_t count;
	int fd; /* for the first in the queue, or -1 */
	unsigned int tries, waited_blocks;
	bool speaking; /* some of the first in the queue has been played */
	bool failed; /* the last utterance was not spoken */
};

/* $SPEECH_SOCKET, or else the system's. */
const char *speech_socket(void);
void speech_request_init(struct speech_request *request, const struct sound_settings *settings,
			 const struct language *language, const char *text);

void voice_init(struct voice *voice, const char *socket_path);
void voice_clear(struct voice *voice);
/* Anything new cuts short a cue, and a cue gives way to anything else. */
void voice_add(struct voice *voice, const struct speech_request *request, bool is_cue);
/*
 * Call for every block while @count is not 0. @volume runs from 0 to 1. Returns false when it
 * gives up on words other than a cue.
 */
bool voice_mix(struct voice *voice, double volume, struct block *block);
