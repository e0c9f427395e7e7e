// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/fir.h"

#include <math.h>

#include "base/alloc.h"

#define DELAY_SECONDS 0.25

struct fir {
	size_t length, oldest;
	bool started;
	double *taps;
	double *history; /* stored twice over, so that the last @length are always in a row */
};

/* Adds a low-pass whose gain at 0 Hz is exactly @gain. @cutoff is in cycles a sample. */
static void add_low_pass(struct fir *fir, double cutoff, double gain)
{
	double *shape = fir->history, middle = fir_delay(fir), sum = 0;

	for (size_t i = 0; i < fir->length; i++) {
		double angle = 2 * M_PI * cutoff * (i - middle);

		shape[i] =
			(0.54 - 0.46 * cos(M_PI * i / middle)) * (angle ? sin(angle) / angle : 1);
		sum += shape[i];
	}
	for (size_t i = 0; i < fir->length; i++)
		fir->taps[i] += gain * shape[i] / sum;
}

struct fir *fir_new(double rate, double low_hz, double high_hz)
{
	struct fir *fir = new0(struct fir, 1);

	fir->length = 2 * MAX(lround(rate * DELAY_SECONDS), 1) + 1;
	fir->taps = new0(double, fir->length);
	fir->history = new0(double, 2 * fir->length);
	add_low_pass(fir, MIN(high_hz / rate, 0.5), 1);
	if (low_hz > 0)
		add_low_pass(fir, MIN(low_hz / rate, 0.5), -1);
	return fir;
}

void fir_free(struct fir *fir)
{
	if (!fir)
		return;
	free(fir->taps);
	free(fir->history);
	free(fir);
}

void fir_push(struct fir *fir, double sample)
{
	for (size_t i = 0; !fir->started && i < 2 * fir->length; i++)
		fir->history[i] = sample;
	fir->started = true;
	fir->history[fir->oldest] = fir->history[fir->oldest + fir->length] = sample;
	if (++fir->oldest == fir->length)
		fir->oldest = 0;
}

double fir_output(const struct fir *fir)
{
	const double *samples = fir->history + fir->oldest;
	size_t middle = fir_delay(fir);
	double sum = fir->taps[middle] * samples[middle];

	for (size_t i = 0; i < middle; i++)
		sum += fir->taps[i] * (samples[i] + samples[fir->length - 1 - i]);
	return sum;
}

double fir_process(struct fir *fir, double sample)
{
	fir_push(fir, sample);
	return fir_output(fir);
}

void fir_restart(struct fir *fir)
{
	fir->started = false;
}

size_t fir_delay(const struct fir *fir)
{
	return fir->length / 2;
}
