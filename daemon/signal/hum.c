// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/hum.h"

#include <math.h>

#define HOP_SECONDS 0.01
#define CENTRE_HZ 55.0
#define REACH_HZ 8.0
/* A converter's own filter weakens harmonics beyond half its rate. */
#define ALIAS_SHARE 0.03

#define MEMORY_HOPS 100.0
#define RETUNE_HOPS 10
/* With noise alone, the magnitude of hum->turn stays under this. */
#define LEAST_TURN 0.3
#define HARMLESS_LEAK 0.002 /* as a share of the noise */

/* New hum is mostly fundamental, and a comb tuned to it leaves little. */
#define NEW_HUM_SHARE 0.4
#define NEW_HUM_LEAVES 0.2
#define RIVAL_HUM_LEAVES 0.05
#define NEW_HUM_IMPROVES 0.4
#define SUSPECT_SHARE 0.7
#define NEW_HUM_GROWTH 1.3
#define YOUTH_HOPS 40.0

#define TINY 1e-30

/* The power that each harmonic is expected to have, against noise. Odd ones are the stronger. */
static const double harmonic_powers[] = { 1e6, 2e3, 2e4, 10, 300, 3, 30 };

/* Levinson's recursion, for the symmetric Toeplitz matrix whose first row is @row. */
static void solve_toeplitz(const double *row, const double *right, double *solution)
{
	double forward[HUM_TAPS] = { 1 / row[0] };

	solution[0] = right[0] / row[0];
	for (size_t n = 1; n < HUM_TAPS; n++) {
		double reflection = 0, miss = right[n], scale;

		for (size_t i = 0; i < n; i++) {
			reflection += row[n - i] * forward[i];
			miss -= row[n - i] * solution[i];
		}
		scale = 1 / (1 - reflection * reflection);
		for (size_t i = 0; i <= n / 2; i++) {
			double low = forward[i], high = forward[n - i];

			forward[i] = (low - reflection * high) * scale;
			forward[n - i] = (high - reflection * low) * scale;
		}
		solution[n] = 0;
		for (size_t i = 0; i <= n; i++)
			solution[i] += miss * forward[n - i];
	}
}

/* The least-squares predictor of the harmonics in white noise. It serves aliased ones too. */
static struct hum_comb design_comb(double rate, double hz)
{
	struct hum_comb comb = { .hz = hz, .lag = MAX(rate / hz + HUM_TAPS / 2.0, HUM_TAPS + 1) };
	double complex step = cexp(2 * M_PI * I * hz / rate);
	double complex back = cexp(-2 * M_PI * I * hz / rate * comb.lag);
	double complex harmonic_step = 1, harmonic_back = 1;
	double row[HUM_TAPS] = { 1 }, right[HUM_TAPS] = {}, taps[HUM_TAPS], noise_gain = 1;

	for (size_t n = 1; n <= ARRAY_SIZE(harmonic_powers); n++) {
		double complex phase =
			harmonic_powers[n - 1] * (n * hz < rate / 2 ? 1 : ALIAS_SHARE);

		harmonic_step *= step;
		harmonic_back *= back;
		for (size_t i = 0; i < HUM_TAPS; i++) {
			row[i] += creal(phase);
			right[i] += creal(phase * harmonic_back);
			phase *= harmonic_step;
		}
	}
	solve_toeplitz(row, right, taps);
	for (size_t i = 0; i < HUM_TAPS; i++) {
		comb.taps[i] = taps[i];
		noise_gain += taps[i] * taps[i];
	}
	comb.scale = 1 / sqrt(noise_gain);
	return comb;
}

/* A Hann window on a carrier, scaled so that a phasor's magnitude is an RMS. */
static double complex window_at(const struct hum *hum, size_t i)
{
	return (1 - cos(2 * M_PI * (i + 0.5) / hum->window_size)) * M_SQRT2 / hum->window_size *
	       cexp(-2 * M_PI * I * CENTRE_HZ / hum->rate * i);
}

void hum_init(struct hum *hum, double rate)
{
	*hum = (struct hum){
		.rate = rate,
		.hop_size = lround(HOP_SECONDS * rate),
		.comb = design_comb(rate, 50),
	};
	hum->window_size = HUM_HOPS * hum->hop_size;
	for (size_t i = 0; i < hum->window_size; i++) {
		hum->window_real[i] = creal(window_at(hum, i));
		hum->window_imaginary[i] = cimag(window_at(hum, i));
	}
}

void hum_restart(struct hum *hum)
{
	memset(hum->history, 0, sizeof(hum->history));
	hum->hop = (struct hum_hop){};
	hum->hop_fill = hum->hop_count = 0;
}

static double squared(double complex value)
{
	return creal(value) * creal(value) + cimag(value) * cimag(value);
}

/* The frequency whose phase advances by the angle of @turn in @hops. */
static double turn_hz(const struct hum *hum, double complex turn, size_t hops)
{
	double radians_per_hz = 2 * M_PI * hops * hum->hop_size / hum->rate;
	double beyond = remainder(carg(turn) - CENTRE_HZ * radians_per_hz, 2 * M_PI);

	return CENTRE_HZ + clamp(beyond / radians_per_hz, -REACH_HZ, REACH_HZ);
}

/* About the share of hum at @hz that passes the comb. */
static double mistuning_leak(const struct hum *hum, double hz)
{
	return 2 * pow(2 * M_PI * (hz / hum->comb.hz - 1), 2);
}

/* Recognises hum that has just begun, before the trigger can take it for a contraction. */
static void look_for_new_hum(struct hum *hum)
{
	const float *samples = hum_latest(hum, hum->window_size);
	double input = 0, output = 0, trial_output = 0, fundamental, hz, leaves;
	struct hum_comb trial;

	for (size_t i = 0; i < HUM_HOPS; i++) {
		input += hum->hops[i].input;
		output += hum->hops[i].output;
	}
	fundamental = squared(hum->hops[0].phasor) * hum->window_size;
	hum->fundamental += (fundamental - hum->fundamental) / YOUTH_HOPS;
	if (fundamental <= NEW_HUM_SHARE * input ||
	    fundamental <= NEW_HUM_GROWTH * hum->fundamental)
		return;
	if (fundamental > SUSPECT_SHARE * input)
		hum->news = MAX(hum->news, HUM_SUSPECTED);

	hz = turn_hz(hum, hum->hops[0].phasor * conj(hum->hops[2].phasor), 2);
	/* A trial comb is costly: skip it unless mistuning explains what passes this one. */
	if (input * mistuning_leak(hum, hz) < output)
		return;

	trial = design_comb(hum->rate, hz);
	for (size_t i = 0; i < hum->window_size; i++)
		trial_output += pow(hum_comb_output(&trial, &samples[i]), 2);
	/* A contraction can look like hum by chance, and must not replace a known frequency. */
	leaves = squared(hum->turn) > 1 ? RIVAL_HUM_LEAVES : NEW_HUM_LEAVES;
	if (trial_output >= MIN(leaves * input, NEW_HUM_IMPROVES * output))
		return;

	hum->comb = trial;
	hum->turn = hum->weight = 0;
	hum->news = HUM_NEW;
	for (size_t i = 0; i < HUM_HOPS; i++)
		hum->hops[i].output = trial_output / HUM_HOPS;
}

static void follow_frequency(struct hum *hum)
{
	double output = TINY, weight;

	for (size_t i = 0; i < ARRAY_SIZE(hum->hops); i++)
		output += hum->hops[i].output;
	weight = 2 * hum->window_size / output;
	hum->turn += (hum->hops[0].phasor * conj(hum->hops[HUM_HOPS].phasor) * weight - hum->turn) /
		     MEMORY_HOPS;
	hum->weight += (weight - hum->weight) / MEMORY_HOPS;
}

static void retune(struct hum *hum)
{
	double strength = sqrt(squared(hum->turn)), hz;

	if (strength < LEAST_TURN)
		return;
	hz = turn_hz(hum, hum->turn, HUM_HOPS);
	if (MAX(strength, 1) * mistuning_leak(hum, hz) > HARMLESS_LEAK)
		hum->comb = design_comb(hum->rate, hz);
}

static float weighted_sum(const float *weights, const float *samples, size_t count)
{
	float sums[HUM_LANES] = {};

	for (size_t i = 0; i < count; i += HUM_LANES)
		for (size_t lane = 0; lane < HUM_LANES; lane++)
			sums[lane] += weights[i + lane] * samples[i + lane];
	return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

void hum_end_hop(struct hum *hum)
{
	const float *samples = hum_latest(hum, hum->window_size);

	hum->hop.phasor = weighted_sum(hum->window_real, samples, hum->window_size) +
			  I * weighted_sum(hum->window_imaginary, samples, hum->window_size);
	memmove(&hum->hops[1], &hum->hops[0], sizeof(hum->hops) - sizeof(hum->hops[0]));
	hum->hops[0] = hum->hop;
	hum->hop = (struct hum_hop){};
	hum->hop_fill = 0;

	if (++hum->hop_count < ARRAY_SIZE(hum->hops))
		return;
	follow_frequency(hum);
	if (hum->hop_count % RETUNE_HOPS == 0)
		retune(hum);
	look_for_new_hum(hum);
}

double hum_level(const struct hum *hum)
{
	double complex response = 0;

	if (cabs(hum->turn) < LEAST_TURN)
		return 0;
	for (size_t i = 0; i < hum->window_size; i++)
		response += window_at(hum, i) * cexp(2 * M_PI * I * hum->comb.hz / hum->rate * i);
	return sqrt(cabs(hum->turn) / hum->weight) * M_SQRT2 / cabs(response);
}
