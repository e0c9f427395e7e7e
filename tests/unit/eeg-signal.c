// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/seed.h"
#include "support/test.h"
#include "support/trials.h"

#include "base/random.h"
#include "base/text.h"
#include "signal/features.h"
#include "signal/fir.h"
#include "signal/lms.h"
#include "signal/matrix.h"
#include "signal/montage.h"
#include "signal/resonator.h"

static struct error error;

static double fir_gain(double rate, double hz)
{
	_cleanup_(fir_freep) struct fir *fir =
		fir_new(rate, FIR_DEFAULT_LOW_HZ, FIR_DEFAULT_HIGH_HZ);
	double squares = 0;

	for (int i = 0; i < 2 * rate; i++) {
		double value = fir_process(fir, sin(2 * M_PI * hz * i / rate));

		squares += i >= rate ? value * value : 0;
	}
	return sqrt(2 * squares / rate);
}

static void fir_has_its_designed_response_at_any_rate(void **state)
{
	for (int rate = 300; rate <= 1000; rate += 700) {
		assert_near(fir_gain(rate, 4), 0.5, 0.01);
		assert_near(fir_gain(rate, 59), 0.5, 0.01);
		for (int hz = 8; hz <= 55; hz += 7)
			assert_near(fir_gain(rate, hz), 1, 0.006);
		/* A Hamming window gives 53 dB. */
		for (int hz = 63; hz < 150; hz += 13)
			assert_near(fir_gain(rate, hz), 0, 0.0025);
	}
}

static void fir_has_linear_phase_and_ignores_an_offset(void **state)
{
	_cleanup_(fir_freep) struct fir *fir = fir_new(300, 4, 59);
	double response[151];

	assert_int_equal(fir_delay(fir), 75);
	assert_near(fir_process(fir, 300000), 0, 1e-6);
	fir_restart(fir);
	assert_near(fir_process(fir, -300000), 0, 1e-6);
	for (int i = 0; i < 151; i++)
		response[i] = fir_process(fir, -300000 + (i == 0));
	assert_near(response[75], 2 * (59 - 4) / 300.0, 0.001);
	for (int i = 0; i < 75; i++)
		assert_near(response[i], response[150 - i], 1e-8);
}

static void lms_takes_blinks_out_and_leaves_the_rhythm(void **state)
{
	struct random random = { test_seed(1) };
	double worst = 0;
	struct lms lms;

	lms_init(&lms, 250, 2);
	for (int i = 0; i < 40 * 250; i++) {
		double time = i / 250.0, rhythm = 10 * sin(2 * M_PI * 10 * time);
		double eyes[2] = { 300 * exp(-pow((fmod(time, 3) - 1) / 0.1, 2)),
				   200 * exp(-pow((fmod(time, 3) - 2) / 0.2, 2)) };
		double eeg = rhythm + 0.4 * eyes[0] - 0.2 * eyes[1], clean;

		eyes[0] += random_normal(&random);
		clean = lms_process(&lms, eeg, eyes);
		worst = time > 20 ? MAX(worst, fabs(clean - rhythm)) : 0;
	}
	trial_expect_near(lms.weights[0], 0.4, 0.01);
	trial_expect_near(lms.weights[1], -0.2, 0.01);
	trial_expect_near(worst, 0, 3);
}

static double resonator_power(double rate, double hz)
{
	struct resonator resonator = resonator_at(rate, 10);

	for (int i = 0; i < 6 * rate; i++)
		resonator_step(&resonator, 2 * sin(2 * M_PI * hz * i / rate));
	return resonator.power;
}

static void resonator_has_the_published_poles(void **state)
{
	struct resonator published = resonator_at(256, 10);

	assert_near(sqrt(published.band.a2), 0.97, 0.0005);
	assert_near(1 - published.gain, 0.99, 0.0001);
	assert_near(resonator_power(256, 10), 2, 0.01);
	assert_near(resonator_power(125, 10), 2, 0.01);
	assert_near(resonator_power(125, 11.3), 1, 0.05);
	assert_near(resonator_power(125, 20), 0, 0.06);
}

static void features_have_their_textbook_values(void **state)
{
	static const double samples[] = { 1, -2, 3, 3.5, -0.5, 0.25 };
	static const double expected[FEATURE_COUNT] = {
		[FEATURE_MEAN_ABSOLUTE] = 10.25 / 6,
		[FEATURE_RMS] = 2.1040635,
		[FEATURE_WAVEFORM_LENGTH] = 13.25,
		[FEATURE_ZERO_CROSSINGS] = 3,
		[FEATURE_SLOPE_CHANGES] = 3,
		[FEATURE_WILLISON] = 3,
		[FEATURE_MYOPULSE] = 0.5,
		[FEATURE_DEVIATION] = 1.9134937,
		[FEATURE_SKEWNESS] = 0.0256470,
		[FEATURE_KURTOSIS] = 1.7394766,
	};
	struct features sums = { .threshold = 1 }, empty = {};

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++)
		features_add(&sums, samples[i]);
	for (int i = 0; i < FEATURE_COUNT; i++) {
		assert_non_null(feature_name(i));
		assert_near(features_get(&sums, i), expected[i], 1e-6);
		assert_near(features_get(&empty, i), 0, 0);
	}
}

static void matrices_give_known_answers(void **state)
{
	/* Eigenvalues 1 and 3. The upper triangle is not to be read. */
	double matrix[] = { 2, NAN, 1, 2 }, again[] = { 2, NAN, 1, 2 }, singular[] = { 1, 0, 2, 1 };
	double logarithm[3], vector[] = { 4, 5 };

	assert_true(matrix_logarithm(matrix, 2, logarithm));
	assert_near(logarithm[0], log(3) / 2, 1e-12);
	assert_near(logarithm[1], M_SQRT2 * log(3) / 2, 1e-12);
	assert_near(logarithm[2], log(3) / 2, 1e-12);
	assert_true(matrix_solve(again, 2, vector, 1));
	assert_near(vector[0], 1, 1e-12);
	assert_near(vector[1], 2, 1e-12);
	assert_false(matrix_logarithm(singular, 2, logarithm));
}

static const struct stream_format scalp = {
	.rate = 250,
	.channel_count = 5,
	.channels = { { "EEG Fp1-REF" }, { "f7." }, { "T7" }, { "F3" }, { "A1" } },
};

/* The traces for values of 1, 2, 4, 8 and 35, with F3 off. */
static const char *apply(const char *name)
{
	static const double values[] = { 1, 2, 4, 8, 35 };
	static const bool off[5] = { [3] = true };
	static char text[256];
	_cleanup_(montage_freep) struct montage *montage = NULL;
	const struct frame *frame;

	if (montage_new(name, &scalp, NULL, &montage, &error) < 0)
		return error.message;
	frame = montage_apply(montage, &(struct frame){ .values = values, .lead_off = off });
	text[0] = '\0';
	for (size_t i = 0; i < montage_format(montage)->channel_count; i++)
		TEXT_APPEND(text, "%s%s=%g%s", i ? " " : "",
			    montage_format(montage)->channels[i].label, frame->values[i],
			    frame->lead_off[i] ? "!" : "");
	return text;
}

static void montages_find_electrodes_however_they_are_spelt(void **state)
{
	assert_string_equal(apply(""), "EEG Fp1-REF=1 f7.=2 T7=4 F3=8! A1=35");
	assert_string_equal(apply("referential:M1"), "Fp1-A1=-34 f7-A1=-33 T3-A1=-31 F3-A1=-27!");
	assert_string_equal(apply("Average"),
			    "Fp1-avg=-9! f7-avg=-8! T3-avg=-6! F3-avg=-2! A1-avg=25!");
	assert_string_equal(apply("bipolar"), "Fp1-f7=-1 f7-T3=-2 T3-F3=-4! F3-A1=-27!");
	assert_string_equal(apply("longitudinal"), "Fp1-F3=-7! Fp1-f7=-1 f7-T3=-2");
	assert_string_equal(apply("transverse"), "f7-F3=-6!");
	assert_string_equal(apply("t3 - fp1, 5-2, EEG Fp1-REF"), "T3-Fp1=3 A1-f7=33 EEG Fp1-REF=1");
}

static void bad_montages_say_what_would_do(void **state)
{
	_cleanup_(montage_freep) struct montage *montage = NULL;
	const struct channel_set one = { 1, { 4 } };

	assert_contains(apply("banana"), "Montages are referential");
	assert_contains(apply("F3-Oz"), "no channel \"Oz\"");
	assert_contains(apply("F3-F3"), "Name two electrodes");
	assert_contains(apply("F3-"), "no channel");
	assert_refused(montage_new("average", &scalp, &one, &montage, &error), "two or more");
	assert_refused(montage_new("transverse", &scalp, &one, &montage, &error), "10-20 names");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(fir_has_its_designed_response_at_any_rate),
		cmocka_unit_test(fir_has_linear_phase_and_ignores_an_offset),
		/* Measured: 490 of 500. */
		rate_test(lms_takes_blinks_out_and_leaves_the_rhythm, 16, 20),
		cmocka_unit_test(resonator_has_the_published_poles),
		cmocka_unit_test(features_have_their_textbook_values),
		cmocka_unit_test(matrices_give_known_answers),
		cmocka_unit_test(montages_find_electrodes_however_they_are_spelt),
		cmocka_unit_test(bad_montages_say_what_would_do),
	};

	return cmocka_run_group_tests_name("eeg-signal", tests, NULL, NULL);
}
