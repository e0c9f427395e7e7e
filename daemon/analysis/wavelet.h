/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Band power over time, from orthogonal wavelet packets of the cubic spline (Battle-Lemarie)
 * wavelet. The tree is that of a signal at 256 Hz, whatever the rate, so a band is any span of
 * whole hertz. Packets are not decimated, so the power does not depend on where the signal starts.
 */

#include "analysis/excerpt.h"

#define WAVELET_MAX_BANDS 8
#define WAVELET_TOP_HZ 128
#define WAVELET_TICK_SECONDS 0.125
#define WAVELET_BLOCK_SECONDS 8

struct band {
	unsigned int low_hz, high_hz;
};

/* Gets the mean power of each band over the half second around @time, at every tick. */
typedef void wavelet_handler(void *context, double time, const double *powers);

struct wavelet;

struct wavelet *wavelet_new(double rate, const struct band *bands, size_t band_count,
			    wavelet_handler *handler, void *context);
void wavelet_free(struct wavelet *wavelet);

/* Results come some seconds after their samples; wavelet_flush() gives the last of them. */
void wavelet_add(struct wavelet *wavelet, const struct sample *sample);
void wavelet_flush(struct wavelet *wavelet);

/* The share of the power at @hz that falls in @band. Over bands that tile, these add up to 1. */
double wavelet_share(struct band band, double hz);
