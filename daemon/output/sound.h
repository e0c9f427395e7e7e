/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Tones, speech and the alarm, on threads of their own. It never fails, and keeps trying. */

#include "config/settings.h"
#include "control/action.h"

struct sound;

struct sound *sound_new(const struct settings *settings);
void sound_free(struct sound *sound);
DEFINE_CLEANUP(struct sound *, sound_free)

void sound_configure(struct sound *sound, const struct settings *settings);
/* Never blocks or allocates. Ignores actions that are not for the loudspeaker. */
void sound_perform(struct sound *sound, const struct action *action);

/* NULL, or why something could not be heard, in the person's language. */
const char *sound_trouble(struct sound *sound);
/* Whether an overlay is running: it stays connected, to play in its session. */
bool sound_has_overlay(struct sound *sound);
