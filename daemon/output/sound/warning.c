// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/warning.h"

/* Half a second: a synthesiser that is running answers sooner. */
#define STAND_IN_BLOCKS 25
/* Words that have not begun after three seconds would tell of a call that has come or gone. */
#define STALE_BLOCKS 150
#define NOTE_SECONDS 0.12
/* As loud as the alarm, which a plain tone is not. */
#define NOTE_GAIN 2.5

/* Unlike the alarm's two notes, and the falling ones that stand in for other words. */
static const double note_hertz[] = { 600, 900, 1200, 600, 900, 1200 };

void warning_init(struct warning *warning, const char *socket_path)
{
	*warning = (struct warning){};
	voice_init(&warning->voice, socket_path);
}

void warning_start(struct warning *warning, const struct speech_request *request)
{
	warning_stop(warning);
	voice_add(&warning->voice, request, false);
}

void warning_stop(struct warning *warning)
{
	voice_clear(&warning->voice);
	warning->notes = (struct tones){};
	warning->wordless_blocks = 0;
}

bool warning_is_on(const struct warning *warning)
{
	return warning->voice.count || warning->notes.count;
}

static void stand_in(struct warning *warning)
{
	for (size_t i = 0; i < ARRAY_SIZE(note_hertz); i++)
		tones_add(&warning->notes, note_hertz[i], NOTE_SECONDS);
}

void warning_mix(struct warning *warning, double volume, struct block *block)
{
	struct voice *voice = &warning->voice;
	bool was_speaking = voice->speaking;

	/* Late words wait for the notes to end. */
	if (warning->notes.count) {
		tones_mix(&warning->notes, NOTE_GAIN * volume, block);
		warning->wordless_blocks++;
		return;
	}
	voice_mix(voice, volume, block);
	if (was_speaking || voice->speaking)
		return;
	warning->wordless_blocks++;
	/* A synthesiser with no voice may finish without a sound. */
	if (warning->wordless_blocks == STAND_IN_BLOCKS ||
	    (!voice->count && warning->wordless_blocks < STAND_IN_BLOCKS))
		stand_in(warning);
	else if (warning->wordless_blocks >= STALE_BLOCKS)
		voice_clear(voice);
}
