// SPDX-License-Identifier: GPL-2.0-or-later
/* Biquads, the hum comb and running statistics, against their designed responses. */

#include "base/random.h"
#include "signal/envelope.h"
#include "signal/running.h"
#include "support/seed.h"
#include "support/test.h"
#include "support/trials.h"

static const double rates[] = { 200, 250, 500, 1000, 2000, 4000 };

/* The gain that a sine really meets. */
static double measured_gain(const struct cascade *cascade, double rate, double hz)
{
	struct cascade_state state = {};
	double energy = 0;

	for (int i = 0; i < 3 * rate; i++) {
		double output = cascade_step(cascade, &state, sin(2 * M_PI * hz * i / rate));

		energy += i >= 2 * rate ? output * output : 0;
	}
	return sqrt(2 * energy / rate);
}

static void butterworth_has_its_textbook_response(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		for (unsigned int order = 2; order <= 6; order += 2) {
			struct cascade low = {}, high = {};
			double rate = rates[i];

			cascade_add_low_pass(&low, rate, 30, order);
			cascade_add_high_pass(&high, rate, 30, order);
			for (int hz = 10; hz < 100; hz += 20) {
				double x =
					pow(tan(M_PI * hz / rate) / tan(M_PI * 30 / rate), order);

				assert_near(cascade_gain(&low, rate, hz), 1 / hypot(1, x), 1e-9);
				assert_near(cascade_gain(&high, rate, hz), x / hypot(1, x), 1e-9);
				assert_near(measured_gain(&high, rate, hz), x / hypot(1, x), 1e-6);
			}
		}
	}
}

static void a_low_pass_beyond_the_rate_is_left_out(void **state)
{
	struct cascade cascade = {};

	cascade_add_low_pass(&cascade, 200, 250, 2);
	assert_near(measured_gain(&cascade, 200, 90), 1, 1e-9);
}

static void notch_and_band_pass_have_their_width(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		struct biquad notch = biquad_notch(rates[i], 60, 4);
		struct biquad band = biquad_band_pass(rates[i], 60, 4);

		assert_near(biquad_gain(&notch, rates[i], 60), 0, 1e-9);
		assert_near(biquad_gain(&notch, rates[i], 0), 1, 1e-9);
		assert_near(biquad_gain(&band, rates[i], 60), 1, 1e-9);
		for (int hz = 58; hz <= 62; hz += 4) {
			assert_near(biquad_gain(&notch, rates[i], hz), M_SQRT1_2, 0.01);
			assert_near(biquad_gain(&band, rates[i], hz), M_SQRT1_2, 0.01);
		}
	}
}

static void a_settled_filter_ignores_the_offset(void **state)
{
	struct cascade cascade = {};
	struct cascade_state memory;

	cascade_add_low_pass(&cascade, 32000, 600, 6);
	cascade_add_high_pass(&cascade, 32000, 15, 6);
	cascade_settle(&cascade, &memory, 300000);
	for (int i = 0; i < 32000; i++)
		assert_near(cascade_step(&cascade, &memory, 300000), 0, 1e-3);
}

/* Mean power over the third second, of unit noise and of hum whose harmonics may alias. */
static double power_with_hum(struct envelope *envelope, double rate, double hz, double hum)
{
	struct random random = { test_seed(1) };
	struct moments power = {};

	envelope_init(envelope, rate, 0);
	envelope_restart(envelope, 0);
	for (int i = 0; i < 3 * rate; i++) {
		double phase = 2 * M_PI * hz * i / rate;
		double wave = sin(phase) + 0.05 * sin(2 * phase) + 0.1 * sin(3 * phase) +
			      0.02 * sin(5 * phase);

		if (envelope_step(envelope, random_normal(&random) + M_SQRT2 * hum * wave) &&
		    i > 2 * rate)
			moments_add(&power, envelope->power);
	}
	assert_near(power.count, 1 / ENVELOPE_SECONDS, 1);
	return power.mean;
}

/* Here the third harmonic aliases to about 5 Hz from the fundamental, and pulls the estimate. */
static const struct {
	double rate, hz;
} crowded[] = { { 200, 49 }, { 200, 51 }, { 250, 61.2 } };

static bool is_crowded(double rate, double hz)
{
	for (size_t i = 0; i < ARRAY_SIZE(crowded); i++)
		if (crowded[i].rate == rate && crowded[i].hz == hz)
			return true;
	return false;
}

static void find_and_remove_hum(double rate)
{
	static const double mains[] = { 49, 50, 51, 58.8, 60, 61.2 };
	struct envelope envelope;
	double quiet = power_with_hum(&envelope, rate, 50, 0);

	trial_expect_near(envelope_hum(&envelope), 0, 0);
	for (size_t i = 0; i < ARRAY_SIZE(mains); i++) {
		double humming = power_with_hum(&envelope, rate, mains[i], 100);

		/* Of 40 dB. At low rates, aliased harmonics crowd the comb. */
		trial_expect_near(10 * log10(humming / quiet), 0, rate < 1000 ? 12 : 3);
		trial_expect_near(envelope.hum.comb.hz, mains[i],
				  is_crowded(rate, mains[i]) ? 0.25 : 0.05);
		trial_expect_near(envelope_hum(&envelope), 100, rate < 250 ? 15 : 5);
	}
}

static void hum_is_found_and_removed_though_the_clock_is_off(void **state)
{
	for (int rate = 500; rate <= 4000; rate *= 2)
		find_and_remove_hum(rate);
}

static void hum_is_found_and_removed_at_low_rates(void **state)
{
	find_and_remove_hum(200);
	find_and_remove_hum(250);
}

static void crowded_hum_is_placed_as_exactly_as_other_hum(void **state)
{
	struct envelope envelope;

	for (size_t i = 0; i < ARRAY_SIZE(crowded); i++) {
		power_with_hum(&envelope, crowded[i].rate, crowded[i].hz, 100);
		trial_expect_near(envelope.hum.comb.hz, crowded[i].hz, 0.05);
	}
}

static void running_statistics_match_known_values(void **state)
{
	static const double values[] = { 2, 4, 4, 4, 5, 5, 7, 9 };
	struct moments moments = {};
	double smoothed = 0;

	for (size_t i = 0; i < ARRAY_SIZE(values); i++)
		moments_add(&moments, 1e9 + values[i]);
	assert_near(moments.mean, 1e9 + 5, 1e-6);
	assert_near(moments_deviation(&moments), sqrt(32.0 / 7), 1e-6);

	for (int i = 0; i < 200; i++)
		follow(&smoothed, 1, smoothing_gain(0.01, 2));
	assert_near(smoothed, 1 - 1 / M_E, 1e-12);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(butterworth_has_its_textbook_response),
		cmocka_unit_test(a_low_pass_beyond_the_rate_is_left_out),
		cmocka_unit_test(notch_and_band_pass_have_their_width),
		cmocka_unit_test(a_settled_filter_ignores_the_offset),
		cmocka_unit_test(hum_is_found_and_removed_though_the_clock_is_off),
		/* Measured: 494 of 500. */
		rate_test(hum_is_found_and_removed_at_low_rates, 16, 20),
		/* Measured: 71 of 500. */
		rate_test(crowded_hum_is_placed_as_exactly_as_other_hum, 10, 200),
		cmocka_unit_test(running_statistics_match_known_values),
	};

	return cmocka_run_group_tests_name("filters", tests, NULL, NULL);
}
