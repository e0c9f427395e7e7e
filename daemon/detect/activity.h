/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What a detector measures before it decides anything. Help listens to this, so that nothing a
 * detector has learned from earlier presses, and none of its settings, can hide a call.
 */

#include "config/sections/input.h"
#include "signal/stream.h"

enum activity_kind {
	ACTIVITY_MUSCLE, /* one channel's EMG, over the last 10 ms */
	ACTIVITY_EYES, /* alpha, over the last second */
};

struct activity {
	enum activity_kind kind;
	size_t input;
	size_t channel; /* by position in the stream; for the eyes, the first */
	/* The input names no channels and takes any, so this one may have no muscle under it. */
	bool unnamed;
	double power; /* in any unit; 0 while there is no usable signal */
};

struct activities {
	/* The same for two lists that measure the same channels in the same way; 0 if empty. */
	uint64_t layout;
	bool wanted; /* until then, a detector need not measure what it does not use itself */
	size_t count;
	struct activity items[MAX_INPUTS * MAX_CHANNELS];
};
