/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Hears the two gestures in one activity. Every line lies a fixed way above rest, so a person who
 * has grown weak since their last press is heard as well as one who was always weak. A run is
 * counted on several lines at once: the lowest for a faint muscle, the others for a restless one.
 */

#include "control/doings.h"
#include "help/hold.h"
#include "help/run.h"

#define LISTENER_LINES 4

/* Starts zeroed. */
struct listener {
	struct levels levels;
	struct run_line {
		struct crossing crossing;
		struct run run;
		bool leak; /* this effort is another muscle's */
	} lines[LISTENER_LINES];
	struct hold hold;
};

/* What a tick has found. */
enum listener_news {
	LISTENER_LOST = 1 << 0, /* as LEVELS_LOST */
	LISTENER_EFFORT = 1 << 1, /* one that is well clear of rest has begun */
	LISTENER_CALL = 1 << 2,
};

/* @leaking says that whatever is over rest just now comes from another muscle. */
unsigned int listener_tick(struct listener *listener, const struct pace *pace, double power,
			   bool leaking, const struct doings *doings, double now);
void listener_forget_runs(struct listener *listener);

enum stage listener_run_stage(const struct listener *listener);
enum stage listener_hold_stage(const struct listener *listener, const struct pace *pace,
			       const struct doings *doings, double now);
