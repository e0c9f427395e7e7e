/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Words that cannot wait. If the synthesiser is slow or dead, rising notes stand in for them. */

#include "output/sound/tones.h"
#include "output/sound/voice.h"

struct warning {
	struct voice voice;
	struct tones notes;
	unsigned int wordless_blocks;
};

void warning_init(struct warning *warning, const char *socket_path);
/* Replaces the one before. */
void warning_start(struct warning *warning, const struct speech_request *request);
void warning_stop(struct warning *warning);
bool warning_is_on(const struct warning *warning);
/* Call for every block while it is on. @volume runs from 0 to 1. */
void warning_mix(struct warning *warning, double volume, struct block *block);
