/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * A linear-phase band-pass for one channel: half a second of Hamming-windowed sinc, which is 151
 * taps at 300 Hz. The edges are 6 dB down and about 6.6 Hz wide.
 */

#include "base/macro.h"

#define FIR_DEFAULT_LOW_HZ 4
#define FIR_DEFAULT_HIGH_HZ 59

struct fir;

/* A @low_hz of 0 gives a low-pass; any other blocks an offset wholly. @high_hz may pass Nyquist. */
struct fir *fir_new(double rate, double low_hz, double high_hz);
void fir_free(struct fir *fir);
DEFINE_CLEANUP(struct fir *, fir_free)

/* The first sample is taken to have lasted for ever, so that an offset does not ring. */
double fir_process(struct fir *fir, double sample);
/* The two halves of fir_process(), for a caller that keeps only some outputs. */
void fir_push(struct fir *fir, double sample);
double fir_output(const struct fir *fir);
/* Forgets every sample so far. */
void fir_restart(struct fir *fir);
/* The delay in samples, which is the same at every frequency. */
size_t fir_delay(const struct fir *fir);
