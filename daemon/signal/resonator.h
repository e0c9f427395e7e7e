/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The power in a band 2.5 Hz wide, after Spinelli: a resonator, a square, and two equal smoothers.
 * The published poles, 0.97 and 0.99 at 256 Hz, are kept as a width and a time.
 */

#include "signal/biquad.h"
#include "signal/running.h"

#define RESONATOR_WIDTH_HZ 2.48
#define RESONATOR_SMOOTHING_SECONDS 0.389

struct resonator {
	struct biquad band;
	struct biquad_state state;
	double gain, rough, power;
};

static inline struct resonator resonator_at(double rate, double hz)
{
	return (struct resonator){
		.band = biquad_band_pass(rate, hz, RESONATOR_WIDTH_HZ),
		.gain = smoothing_gain(1 / rate, RESONATOR_SMOOTHING_SECONDS),
	};
}

static inline void resonator_step(struct resonator *resonator, double sample)
{
	double value = biquad_step(&resonator->band, &resonator->state, sample);

	follow(&resonator->power, follow(&resonator->rough, value * value, resonator->gain),
	       resonator->gain);
}
