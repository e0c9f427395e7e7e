/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The power of one channel's EMG, without offset, movement or hum, a hundred times a second. */

#include "signal/biquad.h"
#include "signal/hum.h"

#define ENVELOPE_SECONDS 0.01

struct envelope {
	/* Faster streams are averaged down to about 1 kHz. */
	unsigned int factor, gathered;
	double sum;

	struct cascade band;
	struct cascade_state filter;
	struct hum hum;

	double block_size, due; /* in samples, which need not be whole */
	unsigned int count;
	double plain, combed; /* energies */
	double floor; /* what the converter's steps alone would give */

	/* Of the last block. */
	double power;
	unsigned int samples;
};

/* @step is one converter code, or 0. */
void envelope_init(struct envelope *envelope, double rate, double step);
void envelope_restart(struct envelope *envelope, double value);
/* Returns true when there is a new @power. */
bool envelope_step(struct envelope *envelope, double value);
/* The RMS of the mains fundamental at the input, or 0 if there is none to speak of. */
double envelope_hum(const struct envelope *envelope);
