/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Beeps, one after another, and the alarm. */

#include "output/sound/block.h"

#define TONES_MAX 8

struct tone {
	double hertz;
	size_t length; /* in samples */
};

struct tones {
	struct tone queue[TONES_MAX];
	size_t count, played;
};

/* A beep that would come too late to mean anything is dropped. */
void tones_add(struct tones *tones, double hertz, double seconds);
/* @volume runs from 0 to 1. */
void tones_mix(struct tones *tones, double volume, struct block *block);
/* @number counts the blocks since the alarm began. */
void alarm_mix(uint64_t number, double volume, struct block *block);
