// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/tones.h"

#include <math.h>

#define TONE_MAX_SECONDS 5
/* Without a ramp at each end, a tone clicks. */
#define RAMP_SAMPLES (SOUND_RATE / 200.0)
/* So that two equal beeps are heard as two. */
#define GAP_SAMPLES (SOUND_RATE / 25)
#define TONE_PEAK 12000

/* Six notes, high and low, then a pause in which the person's speech can be heard. */
#define ALARM_NOTE_SAMPLES (SOUND_RATE / 4)
#define ALARM_NOTES 6
#define ALARM_PERIOD_NOTES 9
#define ALARM_HIGH_HERTZ 880
#define ALARM_LOW_HERTZ 660
#define ALARM_PEAK 32000

static double wave(const struct tone *tone, size_t at)
{
	if (at >= tone->length)
		return 0;
	return MIN(1, MIN(at, tone->length - at) / RAMP_SAMPLES) *
	       sin(2 * M_PI * tone->hertz * at / SOUND_RATE);
}

void tones_add(struct tones *tones, double hertz, double seconds)
{
	if (tones->count < TONES_MAX && hertz >= 0 && hertz < SOUND_RATE / 2.0 && seconds > 0)
		tones->queue[tones->count++] =
			(struct tone){ hertz,
				       (size_t)(MIN(seconds, TONE_MAX_SECONDS) * SOUND_RATE) };
}

void tones_mix(struct tones *tones, double volume, struct block *block)
{
	for (size_t i = 0; i < BLOCK_SAMPLES && tones->count; i++) {
		block_add(block, i, volume * TONE_PEAK * wave(tones->queue, tones->played++));
		if (tones->played < tones->queue[0].length + GAP_SAMPLES)
			continue;
		memmove(tones->queue, tones->queue + 1, --tones->count * sizeof(struct tone));
		tones->played = 0;
	}
}

void alarm_mix(uint64_t number, double volume, struct block *block)
{
	for (size_t i = 0; i < BLOCK_SAMPLES; i++) {
		uint64_t at = number * BLOCK_SAMPLES + i;
		unsigned int note = at / ALARM_NOTE_SAMPLES % ALARM_PERIOD_NOTES;
		struct tone tone = { note % 2 ? ALARM_LOW_HERTZ : ALARM_HIGH_HERTZ,
				     note < ALARM_NOTES ? ALARM_NOTE_SAMPLES : 0 };
		/* Clipping adds overtones, which small loudspeakers carry better. */
		double sample = clamp(2 * wave(&tone, at % ALARM_NOTE_SAMPLES), -1, 1);

		block_add(block, i, volume * ALARM_PEAK * sample);
	}
}
