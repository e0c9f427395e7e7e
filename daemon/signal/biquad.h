/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Second-order sections. Coefficients are apart from state, so that channels can share them. */

#include "base/macro.h"

#define CASCADE_MAX_SECTIONS 8

/* (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2) */
struct biquad {
	double b0, b1, b2, a1, a2;
};

struct biquad_state {
	double z1, z2;
};

/* Sections in series. A zeroed one passes everything. */
struct cascade {
	size_t count;
	struct biquad sections[CASCADE_MAX_SECTIONS];
};

struct cascade_state {
	struct biquad_state sections[CASCADE_MAX_SECTIONS];
};

/* Frequencies are in hertz, below half of @rate. */
struct biquad biquad_high_pass(double rate, double hz, double q);
/* @width lies between the half-power points. The band-pass has a gain of 1 at @hz. */
struct biquad biquad_notch(double rate, double hz, double width);
struct biquad biquad_band_pass(double rate, double hz, double width);

double biquad_gain(const struct biquad *biquad, double rate, double hz);

static inline double biquad_step(const struct biquad *biquad, struct biquad_state *state,
				 double input)
{
	double output = biquad->b0 * input + state->z1;

	state->z1 = biquad->b1 * input - biquad->a1 * output + state->z2;
	state->z2 = biquad->b2 * input - biquad->a2 * output;
	return output;
}

void cascade_add(struct cascade *cascade, struct biquad section);
/* Butterworth filters of even @order. A low-pass too near half of @rate is left out. */
void cascade_add_low_pass(struct cascade *cascade, double rate, double hz, unsigned int order);
void cascade_add_high_pass(struct cascade *cascade, double rate, double hz, unsigned int order);

double cascade_gain(const struct cascade *cascade, double rate, double hz);
/* Sets the state as if @input had always been there, so that an offset causes no transient. */
void cascade_settle(const struct cascade *cascade, struct cascade_state *state, double input);

static inline double cascade_step(const struct cascade *cascade, struct cascade_state *state,
				  double value)
{
	for (size_t i = 0; i < cascade->count; i++)
		value = biquad_step(&cascade->sections[i], &state->sections[i], value);
	return value;
}
