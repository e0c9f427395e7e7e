/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Between the daemon and bioinput-speech. Each connection carries one request. Blocks of sound
 * come back, and then a packet of one byte; hanging up cuts the speech short.
 */

#include "base/language.h"
#include "output/sound/block.h"

#define SPEECH_SOCKET "/run/bioinput-speech.socket"
#define SPEECH_TEXT_SIZE 4096

struct speech_request {
	char language[LANGUAGE_CODE_SIZE], voice[64];
	int rate;
	char text[SPEECH_TEXT_SIZE];
};
