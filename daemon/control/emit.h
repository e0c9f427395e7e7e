/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "control/action.h"

#define EMIT(sink, ...) (sink).perform((sink).context, &(const struct action){ __VA_ARGS__ })

/* Hertz. The first two are the brain mouse's, for a person whose eyes are shut. */
enum tone {
	TONE_PRESS = 1000,
	TONE_LONG = 500,
	TONE_PROMPT = 1500,
	TONE_MISTAKE = 250,
	TONE_TICK = 750, /* a step of a scan whose cue must not be spoken */
};

static inline void emit_tone(struct action_sink sink, enum tone tone)
{
	bool brief = tone == TONE_PRESS || tone == TONE_TICK;

	EMIT(sink, ACTION_TONE, .x = tone, .y = brief ? 0.05 : 0.15);
}
