/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Turns actions into mouse and keyboard events, and knows what is held. */

#include "config/settings.h"
#include "control/action.h"

struct output;

/*
 * With @print, writes there a line "SECONDS<TAB>DEVICE<TAB>CODE<TAB>VALUE" for each event, such
 * as "1.250 pointer BTN_LEFT 1", and creates no device.
 */
int output_new(const struct settings *settings, FILE *print, struct output **ret,
	       struct error *error);
/* Releases whatever is held. */
void output_free(struct output *output);
DEFINE_CLEANUP(struct output *, output_free)

/* Whether @b needs another output than @a. */
bool output_settings_differ(const struct settings *a, const struct settings *b);

/* Never blocks. Ignores actions that are not for the mouse and keyboard. */
void output_perform(struct output *output, const struct action *action, double now);
/* Sends what is due of paced events. Called for every frame, and on a timer when none come. */
void output_step(struct output *output, double now);

/* Called on a timer, with whether this computer's screen is @needed. @now is clock_seconds(). */
void output_keep_screen_awake(struct output *output, bool needed, double now);

/* NULL, or why events are not getting through, in the person's language. */
const char *output_trouble(const struct output *output);
