/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Power spectra of one channel by Welch's method, as scipy.signal.welch makes them: overlapping
 * windows, each with its mean removed. Only making and freeing one allocates, and those two are
 * not safe to call from two threads at once.
 */

#include "base/macro.h"

enum spectrum_window {
	SPECTRUM_HANN,
	SPECTRUM_GAUSSIAN, /* with a standard deviation of a sixth of its length */
};

/* One-sided density, in the signal's unit squared per Hz. Bin i is at i * bin_hz. */
struct density {
	size_t count;
	double bin_hz;
	const double *power;
};

struct spectrum;

/* Windows of @length samples start every @hop samples. */
struct spectrum *spectrum_new(double rate, size_t length, size_t hop, enum spectrum_window window);
void spectrum_free(struct spectrum *spectrum);
DEFINE_CLEANUP(struct spectrum *, spectrum_free)

/* Returns true when the sample completes a window. */
bool spectrum_add(struct spectrum *spectrum, double sample);
/* Samples were lost: the window under way is dropped. */
void spectrum_interrupt(struct spectrum *spectrum);
/* Starts a new average; the window under way is kept. */
void spectrum_reset(struct spectrum *spectrum);

/* The number of windows in the average. With none, its power is all zeroes. */
size_t spectrum_windows(const struct spectrum *spectrum);
/* These point into @spectrum, and change with the next window. */
struct density spectrum_average(const struct spectrum *spectrum);
struct density spectrum_latest(const struct spectrum *spectrum);

/* These take the bins from @low_hz up to, but not including, @high_hz. With no power, NAN. */
double density_mean_hz(const struct density *density, double low_hz, double high_hz);
double density_median_hz(const struct density *density, double low_hz, double high_hz);
double density_peak_hz(const struct density *density, double low_hz, double high_hz);
/* Likewise, but 0 with no power. Its root is the band's RMS. */
double density_power(const struct density *density, double low_hz, double high_hz);
