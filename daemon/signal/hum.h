/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Finds the mains frequency, anywhere from 47 to 63 Hz, and takes it and its harmonics out.
 *
 * Each sample is predicted from those about one mains cycle earlier, and the prediction is
 * subtracted. Unlike a row of notches this does not ring after a contraction or a knock, and it
 * works again one cycle after a gap or a change in the hum's size.
 */

#include <complex.h>

#include "base/macro.h"

#define HUM_LEAST_RATE 125
#define HUM_LANES 4 /* sums are split so that the compiler can use vector instructions */
#define HUM_HISTORY 128 /* samples */
#define HUM_TAPS (2 * HUM_LANES)
#define HUM_HOPS HUM_LANES /* in a window, so that its size is a multiple of the lanes */
#define HUM_WINDOW 60 /* samples at most */

enum hum_news {
	HUM_STEADY,
	HUM_SUSPECTED, /* the last few cycles look like hum that has lately grown */
	HUM_NEW, /* they proved to be hum, and the comb is now tuned to it */
};

struct hum_comb {
	double hz;
	size_t lag; /* of the oldest tap */
	float taps[HUM_TAPS];
	double scale; /* keeps the power of noise as it was */
};

struct hum_hop {
	double complex phasor; /* of the window that ends with this hop */
	double input, output; /* energies */
};

struct hum {
	double rate;
	size_t hop_size, window_size;
	float window_real[HUM_WINDOW], window_imaginary[HUM_WINDOW];
	struct hum_comb comb;

	/* Each sample is stored twice, so that the latest HUM_HISTORY are always in a row. */
	float history[2 * HUM_HISTORY];
	size_t at, hop_fill;
	struct hum_hop hop, hops[2 * HUM_HOPS]; /* the newest first */
	uint64_t hop_count; /* since the restart */

	/* The phase advance over one window, averaged with more weight for quiet moments. */
	double complex turn;
	double weight;
	double fundamental; /* its energy in a window, smoothed */
	enum hum_news news; /* stays set until the caller resets it */
};

/* @rate is under 1500. The input must have had its offset removed, so that floats can hold it. */
void hum_init(struct hum *hum, double rate);
/* Forgets the samples and keeps the frequency. */
void hum_restart(struct hum *hum);
void hum_end_hop(struct hum *hum);

/* The RMS of the fundamental, or 0 if it does not stand out from the noise. */
double hum_level(const struct hum *hum);

/* The latest @count samples of the input, the oldest first. */
static inline const float *hum_latest(const struct hum *hum, size_t count)
{
	return &hum->history[hum->at + HUM_HISTORY + 1 - count];
}

static inline double hum_comb_output(const struct hum_comb *comb, const float *sample)
{
	const float *past = sample - comb->lag;
	float sums[HUM_LANES];

	for (size_t i = 0; i < HUM_LANES; i++)
		sums[i] = comb->taps[i] * past[i] + comb->taps[HUM_LANES + i] * past[HUM_LANES + i];
	return (*sample - ((sums[0] + sums[2]) + (sums[1] + sums[3]))) * comb->scale;
}

/* Returns @input without its hum. */
static inline double hum_step(struct hum *hum, double input)
{
	double output;

	hum->at = (hum->at + 1) % HUM_HISTORY;
	hum->history[hum->at] = hum->history[hum->at + HUM_HISTORY] = input;
	output = hum_comb_output(&hum->comb, hum_latest(hum, 1));

	hum->hop.input += input * input;
	hum->hop.output += output * output;
	if (++hum->hop_fill == hum->hop_size)
		hum_end_hop(hum);
	return output;
}
