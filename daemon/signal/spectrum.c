// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/spectrum.h"

#include <fftw3.h>
#include <math.h>

#include "base/alloc.h"

struct spectrum {
	double bin_hz, scale;
	size_t length, hop, bins;
	size_t filled, windows;
	double *window, *samples, *latest, *average;
	double *input, *output;
	fftw_plan plan;
};

static double window_at(enum spectrum_window window, double share)
{
	if (window == SPECTRUM_GAUSSIAN)
		return exp(-pow(6 * (share - 0.5), 2) / 2);
	return 0.5 - 0.5 * cos(2 * M_PI * share);
}

struct spectrum *spectrum_new(double rate, size_t length, size_t hop, enum spectrum_window window)
{
	struct spectrum *spectrum = new0(struct spectrum, 1);
	double energy = 0;

	length = MAX(length, 2);
	spectrum->length = length;
	spectrum->hop = clamp(hop, 1, length);
	spectrum->bins = length / 2 + 1;
	spectrum->bin_hz = rate / length;
	spectrum->window = new0(double, length);
	spectrum->samples = new0(double, length);
	spectrum->input = new0(double, length);
	spectrum->output = new0(double, length);
	spectrum->latest = new0(double, spectrum->bins);
	spectrum->average = new0(double, spectrum->bins);
	/* Half-complex, because the usual form allocates on every run of an odd length. */
	spectrum->plan = fftw_plan_r2r_1d(length, spectrum->input, spectrum->output, FFTW_R2HC,
					  FFTW_ESTIMATE);
	for (size_t i = 0; i < length; i++) {
		spectrum->window[i] = window_at(window, (double)i / length);
		energy += spectrum->window[i] * spectrum->window[i];
	}
	spectrum->scale = 1 / (rate * energy);
	return spectrum;
}

void spectrum_free(struct spectrum *spectrum)
{
	if (!spectrum)
		return;
	fftw_destroy_plan(spectrum->plan);
	free(spectrum->window);
	free(spectrum->samples);
	free(spectrum->input);
	free(spectrum->output);
	free(spectrum->latest);
	free(spectrum->average);
	free(spectrum);
}

static void transform(struct spectrum *spectrum)
{
	/* The mean is taken relative to the first sample, so that a flat line gives exactly 0. */
	double first = spectrum->samples[0], mean = 0, weight = 1.0 / ++spectrum->windows;

	for (size_t i = 0; i < spectrum->length; i++)
		mean += spectrum->samples[i] - first;
	mean = first + mean / spectrum->length;
	for (size_t i = 0; i < spectrum->length; i++)
		spectrum->input[i] = (spectrum->samples[i] - mean) * spectrum->window[i];
	fftw_execute(spectrum->plan);

	for (size_t i = 0; i < spectrum->bins; i++) {
		bool two_sided = i > 0 && 2 * i != spectrum->length;
		double real = spectrum->output[i];
		double imaginary = two_sided ? spectrum->output[spectrum->length - i] : 0;

		spectrum->latest[i] = (two_sided ? 2 : 1) * spectrum->scale *
				      (real * real + imaginary * imaginary);
		spectrum->average[i] += (spectrum->latest[i] - spectrum->average[i]) * weight;
	}
}

bool spectrum_add(struct spectrum *spectrum, double sample)
{
	spectrum->samples[spectrum->filled++] = sample;
	if (spectrum->filled < spectrum->length)
		return false;
	transform(spectrum);
	spectrum->filled -= spectrum->hop;
	memmove(spectrum->samples, spectrum->samples + spectrum->hop,
		spectrum->filled * sizeof(double));
	return true;
}

void spectrum_interrupt(struct spectrum *spectrum)
{
	spectrum->filled = 0;
}

void spectrum_reset(struct spectrum *spectrum)
{
	spectrum->windows = 0;
	memset(spectrum->average, 0, spectrum->bins * sizeof(double));
}

size_t spectrum_windows(const struct spectrum *spectrum)
{
	return spectrum->windows;
}

struct density spectrum_average(const struct spectrum *spectrum)
{
	return (struct density){ spectrum->bins, spectrum->bin_hz, spectrum->average };
}

struct density spectrum_latest(const struct spectrum *spectrum)
{
	return (struct density){ spectrum->bins, spectrum->bin_hz, spectrum->latest };
}

/* The first bin at or above @hz. */
static size_t bin_at(const struct density *density, double hz)
{
	return clamp(ceil(hz / density->bin_hz - 1e-9), 0, density->count);
}

double density_power(const struct density *density, double low_hz, double high_hz)
{
	double sum = 0;

	for (size_t i = bin_at(density, low_hz), end = bin_at(density, high_hz); i < end; i++)
		sum += density->power[i];
	return sum * density->bin_hz;
}

double density_mean_hz(const struct density *density, double low_hz, double high_hz)
{
	double sum = 0, moment = 0;

	for (size_t i = bin_at(density, low_hz), end = bin_at(density, high_hz); i < end; i++) {
		sum += density->power[i];
		moment += density->power[i] * i;
	}
	return sum > 0 ? moment / sum * density->bin_hz : NAN;
}

double density_median_hz(const struct density *density, double low_hz, double high_hz)
{
	double left = density_power(density, low_hz, high_hz) / density->bin_hz / 2;

	for (size_t i = bin_at(density, low_hz); left > 0 && i < density->count; i++) {
		/* A bin's power is taken as spread evenly over its width. */
		if (density->power[i] >= left)
			return (i - 0.5 + left / density->power[i]) * density->bin_hz;
		left -= density->power[i];
	}
	return NAN;
}

double density_peak_hz(const struct density *density, double low_hz, double high_hz)
{
	double most = 0, hz = NAN;

	for (size_t i = bin_at(density, low_hz), end = bin_at(density, high_hz); i < end; i++) {
		if (density->power[i] > most) {
			most = density->power[i];
			hz = i * density->bin_hz;
		}
	}
	return hz;
}
