// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/biquad.h"

#include <assert.h>
#include <complex.h>
#include <math.h>

/* A converter's own filter has already done the work of a low-pass above this share of its rate. */
#define HIGHEST_CORNER 0.47

/* The bilinear transform of (high s^2 + middle s + low) / (s^2 + damping s + 1). */
static struct biquad from_analogue(double rate, double hz, double damping, double high,
				   double middle, double low)
{
	double k = tan(M_PI * hz / rate);
	double scale = 1 / (1 + damping * k + k * k);

	return (struct biquad){
		.b0 = (high + middle * k + low * k * k) * scale,
		.b1 = 2 * (low * k * k - high) * scale,
		.b2 = (high - middle * k + low * k * k) * scale,
		.a1 = 2 * (k * k - 1) * scale,
		.a2 = (1 - damping * k + k * k) * scale,
	};
}

/* The damping that gives a band its width after the transform has warped it. */
static double band_damping(double rate, double hz, double width)
{
	return 2 * tan(M_PI * width / rate) / sin(2 * M_PI * hz / rate);
}

static struct biquad biquad_low_pass(double rate, double hz, double q)
{
	return from_analogue(rate, hz, 1 / q, 0, 0, 1);
}

struct biquad biquad_high_pass(double rate, double hz, double q)
{
	return from_analogue(rate, hz, 1 / q, 1, 0, 0);
}

struct biquad biquad_notch(double rate, double hz, double width)
{
	return from_analogue(rate, hz, band_damping(rate, hz, width), 1, 0, 1);
}

struct biquad biquad_band_pass(double rate, double hz, double width)
{
	double damping = band_damping(rate, hz, width);

	return from_analogue(rate, hz, damping, 0, damping, 0);
}

double biquad_gain(const struct biquad *biquad, double rate, double hz)
{
	double complex delay = cexp(-2 * M_PI * I * hz / rate);

	return cabs((biquad->b0 + (biquad->b1 + biquad->b2 * delay) * delay) /
		    (1 + (biquad->a1 + biquad->a2 * delay) * delay));
}

/* Returns the output. */
static double biquad_settle(const struct biquad *biquad, struct biquad_state *state, double input)
{
	double output =
		input * (biquad->b0 + biquad->b1 + biquad->b2) / (1 + biquad->a1 + biquad->a2);

	state->z1 = output - biquad->b0 * input;
	state->z2 = biquad->b2 * input - biquad->a2 * output;
	return output;
}

void cascade_add(struct cascade *cascade, struct biquad section)
{
	assert(cascade->count < CASCADE_MAX_SECTIONS);
	cascade->sections[cascade->count++] = section;
}

static double butterworth_q(unsigned int order, unsigned int section)
{
	return 0.5 / cos(M_PI * (2 * section + 1) / (2 * order));
}

void cascade_add_low_pass(struct cascade *cascade, double rate, double hz, unsigned int order)
{
	if (hz > HIGHEST_CORNER * rate)
		return;
	for (unsigned int i = 0; i < order / 2; i++)
		cascade_add(cascade, biquad_low_pass(rate, hz, butterworth_q(order, i)));
}

void cascade_add_high_pass(struct cascade *cascade, double rate, double hz, unsigned int order)
{
	for (unsigned int i = 0; i < order / 2; i++)
		cascade_add(cascade, biquad_high_pass(rate, hz, butterworth_q(order, i)));
}

double cascade_gain(const struct cascade *cascade, double rate, double hz)
{
	double gain = 1;

	for (size_t i = 0; i < cascade->count; i++)
		gain *= biquad_gain(&cascade->sections[i], rate, hz);
	return gain;
}

void cascade_settle(const struct cascade *cascade, struct cascade_state *state, double input)
{
	for (size_t i = 0; i < cascade->count; i++)
		input = biquad_settle(&cascade->sections[i], &state->sections[i], input);
}
