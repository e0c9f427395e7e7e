// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/wavelet.h"

#include <fftw3.h>
#include <math.h>

#include "base/alloc.h"

#define SMOOTHED_TICKS 4

/* The filters are applied by FFT to overlapping blocks, of which the middle half is kept. */
struct wavelet {
	double rate;
	size_t band_count, length, margin, bins;
	wavelet_handler *handler;
	void *context;
	double *gains, *samples, *output, *squares;
	fftw_complex *transform, *product;
	fftw_plan forward, backward;

	size_t filled;
	double start; /* the time of the run's first sample */
	uint64_t taken, given; /* samples of the run */

	int64_t tick;
	size_t whole_ticks, counts[SMOOTHED_TICKS];
	double energies[SMOOTHED_TICKS][WAVELET_MAX_BANDS];
};

/* The power gain of the spline's low-pass filter, at @turns of the sample rate. */
static double low_pass_share(double turns)
{
	double kept = 0, all = 0;

	turns -= round(turns);
	if (fabs(turns) < 1e-9)
		return 1;
	if (0.5 - fabs(turns) < 1e-9)
		return 0;
	for (int k = -12; k <= 12; k++) {
		double term = pow(turns + k / 2.0, -8);

		all += term;
		kept += k % 2 ? 0 : term;
	}
	return kept / all;
}

/* From the root down, a packet takes whichever half passes its own middle. */
static double packet_share(unsigned int low_hz, unsigned int width, double hz)
{
	double share = 1;

	for (unsigned int rate = 2 * WAVELET_TOP_HZ; rate > 2 * width; rate /= 2) {
		double low = low_pass_share(hz / rate);

		share *= low_pass_share((low_hz + width / 2.0) / rate) > 0.5 ? low : 1 - low;
	}
	return share;
}

double wavelet_share(struct band band, double hz)
{
	double share = 0;

	while (band.low_hz < band.high_hz && hz <= WAVELET_TOP_HZ) {
		unsigned int width = WAVELET_TOP_HZ;

		while (band.low_hz % width || band.low_hz + width > band.high_hz)
			width /= 2;
		share += packet_share(band.low_hz, width, hz);
		band.low_hz += width;
	}
	return share;
}

struct wavelet *wavelet_new(double rate, const struct band *bands, size_t band_count,
			    wavelet_handler *handler, void *context)
{
	struct wavelet *wavelet = new0(struct wavelet, 1);
	size_t margin = ceil(rate * WAVELET_BLOCK_SECONDS / 4), length = 4 * margin;

	*wavelet = (struct wavelet){
		.rate = rate,
		.band_count = band_count,
		.length = length,
		.margin = margin,
		.bins = length / 2 + 1,
		.handler = handler,
		.context = context,
	};
	wavelet->gains = new0(double, wavelet->bins *band_count);
	wavelet->samples = new0(double, length);
	wavelet->output = new0(double, length);
	wavelet->squares = new0(double, 2 * margin * band_count);
	wavelet->transform = new0(fftw_complex, wavelet->bins);
	wavelet->product = new0(fftw_complex, wavelet->bins);
	wavelet->forward =
		fftw_plan_dft_r2c_1d(length, wavelet->samples, wavelet->transform, FFTW_ESTIMATE);
	wavelet->backward =
		fftw_plan_dft_c2r_1d(length, wavelet->product, wavelet->output, FFTW_ESTIMATE);
	for (size_t i = 0; i < wavelet->bins * band_count; i++) {
		double hz = (i % wavelet->bins) * rate / length;

		wavelet->gains[i] = sqrt(wavelet_share(bands[i / wavelet->bins], hz)) / length;
	}
	return wavelet;
}

void wavelet_free(struct wavelet *wavelet)
{
	if (!wavelet)
		return;
	fftw_destroy_plan(wavelet->forward);
	fftw_destroy_plan(wavelet->backward);
	free(wavelet->gains);
	free(wavelet->samples);
	free(wavelet->output);
	free(wavelet->squares);
	free(wavelet->transform);
	free(wavelet->product);
	free(wavelet);
}

static void end_tick(struct wavelet *wavelet)
{
	double powers[WAVELET_MAX_BANDS] = { 0 };
	size_t count = 0, next = ++wavelet->tick % SMOOTHED_TICKS;

	for (size_t i = 0; i < SMOOTHED_TICKS; i++)
		count += wavelet->counts[i];
	for (size_t i = 0; i < SMOOTHED_TICKS; i++) {
		for (size_t band = 0; band < wavelet->band_count; band++)
			powers[band] += wavelet->energies[i][band] / MAX(count, 1);
	}
	if (++wavelet->whole_ticks >= SMOOTHED_TICKS)
		wavelet->handler(wavelet->context,
				 (wavelet->tick - SMOOTHED_TICKS / 2.0) * WAVELET_TICK_SECONDS,
				 powers);
	wavelet->counts[next] = 0;
	memset(wavelet->energies[next], 0, sizeof(wavelet->energies[next]));
}

static int64_t tick_at(double time)
{
	return time / WAVELET_TICK_SECONDS + 1e-6;
}

static void filter_band(struct wavelet *wavelet, size_t band)
{
	const double *gains = wavelet->gains + band * wavelet->bins;

	for (size_t i = 0; i < wavelet->bins; i++) {
		wavelet->product[i][0] = wavelet->transform[i][0] * gains[i];
		wavelet->product[i][1] = wavelet->transform[i][1] * gains[i];
	}
	fftw_execute(wavelet->backward);
	for (size_t i = 0; i < 2 * wavelet->margin; i++)
		wavelet->squares[i * wavelet->band_count + band] =
			wavelet->output[wavelet->margin + i] * wavelet->output[wavelet->margin + i];
}

static void end_block(struct wavelet *wavelet)
{
	size_t half = 2 * wavelet->margin;

	fftw_execute(wavelet->forward);
	for (size_t band = 0; band < wavelet->band_count; band++)
		filter_band(wavelet, band);
	for (size_t i = 0; i < half && wavelet->given < wavelet->taken; i++) {
		size_t slot = wavelet->tick % SMOOTHED_TICKS;

		wavelet->counts[slot]++;
		for (size_t band = 0; band < wavelet->band_count; band++)
			wavelet->energies[slot][band] +=
				wavelet->squares[i * wavelet->band_count + band];
		wavelet->given++;
		while (wavelet->tick < tick_at(wavelet->start + wavelet->given / wavelet->rate))
			end_tick(wavelet);
	}
	memmove(wavelet->samples, wavelet->samples + half, half * sizeof(double));
	wavelet->filled = half;
}

static void push(struct wavelet *wavelet, double value)
{
	wavelet->samples[wavelet->filled++] = value;
	if (wavelet->filled == wavelet->length)
		end_block(wavelet);
}

void wavelet_flush(struct wavelet *wavelet)
{
	while (wavelet->given < wavelet->taken)
		push(wavelet, wavelet->samples[wavelet->filled - 1]);
}

void wavelet_add(struct wavelet *wavelet, const struct sample *sample)
{
	if (sample->first) {
		wavelet_flush(wavelet);
		wavelet->start = sample->time;
		wavelet->tick = tick_at(sample->time);
		wavelet->taken = wavelet->given = wavelet->whole_ticks = 0;
		memset(wavelet->counts, 0, sizeof(wavelet->counts));
		memset(wavelet->energies, 0, sizeof(wavelet->energies));
		for (wavelet->filled = 0; wavelet->filled < wavelet->margin;)
			push(wavelet, sample->value);
	}
	wavelet->taken++;
	push(wavelet, sample->value);
}
