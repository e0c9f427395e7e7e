/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Decides from a muscle's power, block by block, whether it is pressed. Levels are in decibels. */

#include "detect/controls.h"

#define TRIGGER_HISTORY 64 /* blocks */

/* In rising order of activity. */
enum trigger_state {
	TRIGGER_SETTLING,
	TRIGGER_RESTING,
	TRIGGER_PRESSED,
};

/* Starts zeroed, but for @graded. */
struct trigger {
	bool graded; /* the effort is varied on purpose, so easing off does not release */

	enum trigger_state state;
	uint64_t age; /* blocks in this state */
	uint64_t idle; /* blocks since the last press */
	bool started; /* it has settled before */

	/* Each block's power, and the levels of the last 30 ms and 100 ms. */
	float powers[TRIGGER_HISTORY], quick[TRIGGER_HISTORY], smooth[TRIGGER_HISTORY];
	unsigned int now;

	double rest; /* the resting level */
	double unrest; /* how far the level strays from that between presses */
	double jitter; /* how fast it strays */

	double usual; /* the level of this person's presses */
	unsigned int presses;
	double strength, last_strength; /* mean level early in this press, and in the last */
	double plateau; /* this press's level over the last second */
	double guard; /* the least press line just after a release */

	/* Blocks' worth of evidence for leaving this state. */
	double evidence, slow_evidence;
	unsigned int spikes;
	uint64_t since_spike;
	bool in_spike;

	/* Above the resting level. */
	double effort, press_line, release_line;
};

/* Finds the resting level afresh, and keeps what it knows of the person. */
void trigger_restart(struct trigger *trigger);
/* Takes the power of the next ENVELOPE_SECONDS. */
void trigger_step(struct trigger *trigger, const struct input_settings *settings, double power);
/* The next ENVELOPE_SECONDS were lost. That counts against any change of state. */
void trigger_skip(struct trigger *trigger);
/* The last few blocks were hum: drops the evidence for a press. */
void trigger_dismiss(struct trigger *trigger);
/* The last few blocks may have been hum: keeps the next from completing a press. */
void trigger_defer(struct trigger *trigger);
