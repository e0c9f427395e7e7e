/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Named controls: all that modes know of detectors. */

#include "config/sections/input.h"

#define MAX_INPUT_CONTROLS 10
#define MAX_CONTROLS (MAX_INPUTS * MAX_INPUT_CONTROLS)
#define MAX_CHOICES 16
/* A control that stays on for longer is stuck, or its owner is asleep: it is broken off. */
#define MAX_HOLD_SECONDS 30

enum control_kind {
	CONTROL_SWITCH,
	CONTROL_AXIS,
	CONTROL_CHOICE,
};

struct control {
	/* An input's first control has the input's name; its others are "name.part". */
	char name[CONTROL_NAME_SIZE];
	enum control_kind kind;
	size_t input; /* which [Input] section it comes from, from 0 */

	/*
	 * False while a lead is off, the signal is unusable or the detector is settling, as it
	 * does after a long gap. The control is then at rest, and a press that ends so was
	 * broken off: it is no click.
	 */
	bool available;
	bool tired;

	bool on; /* a switch */
	double value; /* an axis, from -1 to 1 */
	int choice; /* a choice: a position in @labels, or -1 for none */
	size_t label_count;
	const char *labels[MAX_CHOICES];

	/* For meters, in multiples of the resting level. */
	double effort, press_line, release_line;
	/* Typical seconds from the start of an effort to the decision. */
	double delay;
};

struct controls {
	size_t count;
	struct control items[MAX_CONTROLS];
};
