// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/test.h"

#include "support/simulated-person.h"
#include "support/trials.h"

static struct error error;
static struct person person;

static void prepare(size_t channels)
{
	person_stop(&person);
	person_init(&person, NULL, GENERATOR_ALPHA);
	person.body.channels = channels;
}

static void start_prepared(const char *assignments)
{
	person_start(&person);
	assert_works(person_detect(&person, assignments, &error));
}

static void start(size_t channels, const char *assignments)
{
	prepare(channels);
	start_prepared(assignments);
}

static int stop(void **state)
{
	person_stop(&person);
	return 0;
}

/* Closes the eyes once, and expects one press that comes and goes within @limit. */
static void expect_one_press(double alpha, double limit)
{
	int before = person.presses->count;

	person_close_eyes(&person, alpha);
	person_wait(&person, limit);
	trial_expect(person.controls->on);
	person_wait(&person, 5 - limit);
	person_relax(&person);
	person_wait(&person, 3.5);
	trial_expect(!person.controls->on);
	person_wait(&person, 4);
	trial_expect_equal(person.presses->count, before + 1);
}

static void alpha_is_found_at_any_peak_rate_and_hum(void **state)
{
	static const double cases[][3] = {
		{ 8, 160, 60 },
		{ 10, 250, 49 },
		{ 11.5, 1000, 51 },
		{ 13, 500, 61.2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		prepare(2);
		person.body.alpha_hz = cases[i][0];
		person.body.rate = cases[i][1];
		person.body.mains_hz = cases[i][2];
		person.body.hum_uv = 500;
		person.body.offset_uv = 300000;
		start_prepared("Detector=alpha");
		person_wait(&person, 10);
		expect_one_press(0.7, 2.2);
		expect_one_press(0.7, 2.2);
	}
}

static void one_channel_rests_half_an_hour_without_a_press(void **state)
{
	prepare(1);
	person.body.rate = 128;
	start_prepared("Detector=alpha");
	person_wait(&person, 1800);
	trial_expect_equal(person.presses->count, 0);
	expect_one_press(0.7, 2.2);
}

static void blink(double now, double *values)
{
	double bump = 300 * exp(-pow((fmod(now, 0.5) - 0.25) / 0.04, 2));

	values[0] += bump;
	values[1] += bump / 2;
}

static void clench(double now, double *values)
{
	values[0] += 100 * random_normal(&person.random);
	values[1] += 100 * random_normal(&person.random);
}

static void tug(double now, double *values)
{
	values[0] += 2000 * exp(-fmod(now, 0.7) / 0.2);
}

static void artefacts_fool_spinelli_and_not_the_default(void **state)
{
	static void (*const artefacts[])(double, double *) = { blink, clench, tug };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(artefacts); i++) {
		bool published = i % 2;

		start(2, published ? "Detector=alpha Method=spinelli" : "Detector=alpha");
		for (int round = 0; round < 3; round++) {
			person_wait(&person, 8);
			person.disturb = artefacts[i / 2];
			person_wait(&person, 4);
			person.disturb = NULL;
		}
		trial_expect_equal(person.presses->count > 0, published);
		person_wait(&person, 8);
		if (!published)
			expect_one_press(1, 2.2);
	}
}

static double tone_uv;

static void only_a_tone(double now, double *values)
{
	values[0] = 1000 + tone_uv * sin(2 * M_PI * 10 * now);
	values[1] = 1000 - tone_uv * sin(2 * M_PI * 10 * now);
}

static bool on_with_power(double power, double seconds)
{
	tone_uv = 10 * sqrt(power);
	person_wait(&person, seconds);
	return person.controls->on;
}

static void spinelli_presses_above_four_and_releases_below_two(void **state)
{
	start(2, "Detector=alpha Method=spinelli");
	person.disturb = only_a_tone;
	assert_false(on_with_power(1, 10));
	assert_near(person.controls->effort, 1, 0.1);
	assert_false(on_with_power(3.6, 3));
	assert_true(on_with_power(5.5, 3));
	assert_true(on_with_power(2.8, 3));
	assert_false(on_with_power(1.8, 3));
}

/* The background is learned too high, and takes a while to come down. */
static void start_with_eyes_closed_and_press(double seconds_open)
{
	start(2, "Detector=alpha");
	person_close_eyes(&person, 1);
	person_wait(&person, 10);
	person_relax(&person);
	person_wait(&person, seconds_open);
	person.presses->count = 0;
	expect_one_press(1, 2.2);
}

static void alpha_works_15_s_after_a_start_with_closed_eyes(void **state)
{
	start_with_eyes_closed_and_press(15);
}

static void alpha_works_a_minute_after_a_start_with_closed_eyes(void **state)
{
	start_with_eyes_closed_and_press(60);
}

static void alpha_breaks_off_for_a_sleeper_and_works_afterwards(void **state)
{
	start(2, "Detector=alpha");
	person_wait(&person, 10);
	person_close_eyes(&person, 1);
	person_wait(&person, 3);
	while (person.controls->on && person.now < 60)
		person_step(&person);
	trial_expect_near(person.now - person.presses->pressed_at, 30, 0.5);
	trial_expect(!person.controls->available);
	person_wait(&person, 120);
	trial_expect(person.controls->available);
	trial_expect_equal(person.presses->count, 1);
	person_relax(&person);
	person_wait(&person, 15);
	expect_one_press(1, 2.2);
}

static void jump(double now, double *values)
{
	values[0] += 100000;
}

static void alpha_rests_without_a_lead_and_resumes_after_a_gap(void **state)
{
	for (int published = 0; published < 2; published++) {
		start(2, published ? "Detector=alpha Method=spinelli Press=8" : "Detector=alpha");
		person_wait(&person, 10);
		person_close_eyes(&person, 1);
		person_wait(&person, 3);
		assert_true(person.controls->on);
		person.lead_off[1] = true;
		person_wait(&person, 1);
		assert_false(person.controls->on || person.controls->available);

		person_relax(&person);
		person_wait(&person, 2);
		person.lead_off[1] = false;
		person_wait(&person, 3);
		person_lose_frames(&person, 100);
		person.disturb = jump;
		person_step(&person);
		assert_false(person.controls->available);
		person_wait(&person, 2.5);
		assert_true(person.controls->available);
		assert_int_equal(person.presses->count, 1);
	}
}

static void wait_with_gaps(double seconds)
{
	for (int i = 0; i < seconds / 0.4; i++) {
		person_lose_frames(&person, 1 + i * 5 % 12);
		person_wait(&person, 0.37);
		assert_true(person.controls->available);
	}
}

static void alpha_rides_out_short_gaps_in_strong_hum(void **state)
{
	for (int published = 0; published < 2; published++) {
		prepare(2);
		person.body.hum_uv = 1000;
		person.body.mains_hz = 50.4;
		start_prepared(published ? "Detector=alpha Method=spinelli Press=8" :
					   "Detector=alpha");
		person_wait(&person, 10);
		wait_with_gaps(30);
		trial_expect_equal(person.presses->count, 0);
		person_close_eyes(&person, 1);
		wait_with_gaps(8);
		trial_expect(person.controls->on);
		trial_expect_equal(person.presses->count, 1);
	}
}

static void alpha_takes_the_occipital_electrodes_and_given_lines(void **state)
{
	double mean = 0;

	start(8, "Detector=alpha Press=1000");
	assert_true(detectors_use_channel(person.detectors, 1));
	assert_false(detectors_use_channel(person.detectors, 3));
	person_wait(&person, 8);
	person_close_eyes(&person, 0.5);
	person_wait(&person, 2);
	for (int i = 0; i < 30; i++) {
		person_wait(&person, 0.1);
		mean += person.controls->effort / 30;
	}
	assert_true(mean > 2);
	assert_near(person.controls->press_line, 1000, 0);
	assert_int_equal(person.presses->count, 0);
}

/* At 20 Hz the right has four times the left's power; at 11 Hz, a ninth. */
static void two_rhythms(double now, double *values)
{
	double beta = sin(2 * M_PI * 20 * now), mu = sin(2 * M_PI * 11 * now);

	values[0] = 10 * beta + 15 * mu;
	values[1] = 20 * beta + 5 * mu;
}

static double settled_axis(size_t channels, const char *assignments,
			   void (*signal)(double, double *), double seconds)
{
	start(channels, "Detector=asymmetry Channels=1,2 DeadZone=0");
	assert_works(person_detect(&person, assignments, &error));
	person.disturb = signal;
	person_wait(&person, seconds);
	assert_true(person.controls->available);
	return person.controls->value;
}

static void asymmetry_is_the_published_ratio(void **state)
{
	assert_near(settled_axis(2, "", two_rhythms, 4), 0.6, 0.02);
	/* Not quite -0.8, as the resonator passes 3 % of the beta. */
	assert_near(settled_axis(2, "Method=mu", two_rhythms, 4), -0.73, 0.02);
	assert_near(settled_axis(2, "Montage=O2,O1", two_rhythms, 4), -0.6, 0.02);
	assert_near(settled_axis(2, "Method=beta-balanced", two_rhythms, 4), 0, 0.02);
}

static void the_band_pass_comes_from_the_montage(void **state)
{
	/* Without mu, even the resonator at 11 Hz hears only beta. */
	assert_near(settled_axis(2, "Method=mu Montage=16-30Hz", two_rhythms, 5), 0.6, 0.02);
}

/* Equal rhythms, and on the left a share of what a third electrode hears. */
static void leaking_eyes(double now, double *values)
{
	values[2] = 200 * sin(2 * M_PI * 11.7 * now) * (fmod(now, 2) < 0.3);
	values[1] = 10 * sin(2 * M_PI * 11 * now);
	values[0] = values[1] + 0.5 * values[2];
	values[2] += sin(2 * M_PI * 31 * now);
}

static void eye_channels_are_taken_out(void **state)
{
	assert_true(settled_axis(3, "Method=mu", leaking_eyes, 20.8) < -0.7);
	assert_near(settled_axis(3, "Method=mu EyeChannels=3", leaking_eyes, 20.8), 0, 0.25);
	person.lead_off[2] = true;
	person_step(&person);
	assert_false(person.controls->available);
}

static void bad_settings_are_refused_with_a_cure(void **state)
{
	static const char *const cases[][2] = {
		{ "Detector=asymmetry Channels=1,2,3", "Name two Channels" },
		{ "Montage=O1-Pz", "no channel \"Pz\"" },
		{ "Montage=average,59-4Hz", "band cannot be used" },
		{ "Montage=Hz", "band cannot be used" },
		{ "EyeChannels=1,2,3,4,5", "Name up to 4" },
		{ "EyeChannels=EOG", "EyeChannels" },
		{ "Channels=1 EyeChannels=1", "too few electrodes" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start(8, "Detector=alpha");
		assert_refused(person_detect(&person, cases[i][0], &error), cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		/* Measured: 493 of 500. */
		rate_test(alpha_is_found_at_any_peak_rate_and_hum, 16, 20),
		/* Measured: 428 of 500. */
		rate_test(one_channel_rests_half_an_hour_without_a_press, 10, 20),
		/* Measured: 499 of 500. */
		rate_test(artefacts_fool_spinelli_and_not_the_default, 8, 10),
		cmocka_unit_test(spinelli_presses_above_four_and_releases_below_two),
		/* Measured: 129 of 500. */
		rate_test(alpha_works_15_s_after_a_start_with_closed_eyes, 3, 50),
		/* Measured: 500 of 500. */
		rate_test(alpha_works_a_minute_after_a_start_with_closed_eyes, 8, 10),
		/* Measured: 488 of 500. */
		rate_test(alpha_breaks_off_for_a_sleeper_and_works_afterwards, 15, 20),
		cmocka_unit_test(alpha_rests_without_a_lead_and_resumes_after_a_gap),
		/* Measured: 497 of 500. */
		rate_test(alpha_rides_out_short_gaps_in_strong_hum, 17, 20),
		cmocka_unit_test(alpha_takes_the_occipital_electrodes_and_given_lines),
		cmocka_unit_test(asymmetry_is_the_published_ratio),
		cmocka_unit_test(the_band_pass_comes_from_the_montage),
		cmocka_unit_test(eye_channels_are_taken_out),
		cmocka_unit_test(bad_settings_are_refused_with_a_cure),
	};

	return cmocka_run_group_tests_name("eeg", tests, NULL, stop);
}
