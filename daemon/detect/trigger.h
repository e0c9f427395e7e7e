/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Decides from a muscle's power, block by block, whether it is pressed. Levels are in decibels. */

#include "config/sections/input.h"

#define TRIGGER_HISTORY 64 /* blocks */

enum trigger_state {
	TRIGGER_SETTLING,
	TRIGGER_RESTING,
	TRIGGER_PRESSED,
};

struct trigger {
	enum trigger_state state;
	uint64_t age; /* blocks in this state */
	uint64_t idle; /* blocks since the last press */
	bool started; /* it has settled before */

	float powers[TRIGGER_HISTORY], levels[TRIGGER_HISTORY], means[TRIGGER_HISTORY];
	unsigned int now;

	double rest; /* the resting level */
	double unrest; /* how far the level strays above that between presses */
	double usual; /* the level of this person's presses */
	double strength, last_strength; /* the level of this press, and of the one before */
	double guard; /* added to the press line just after a release */

	double evidence; /* for leaving this state */
	unsigned int spikes, since_spike;
	bool sparse; /* the press is a train of separate spikes */

	/* Above the resting level. */
	double effort, press_line, release_line;
};

/* A zeroed trigger is ready for use. A restart keeps what it knows of the person. */
void trigger_restart(struct trigger *trigger);
void trigger_step(struct trigger *trigger, const struct input_settings *settings, double power);
/* The last few blocks were not the muscle's doing. */
void trigger_dismiss(struct trigger *trigger);
