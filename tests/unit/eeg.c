// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/test.h"

#include "base/random.h"
#include "support/subject.h"

static struct error error;
static struct subject subject;

static struct generator_settings usual_eeg(size_t channels)
{
	struct generator_settings settings = generator_defaults(GENERATOR_ALPHA);

	settings.channels = channels;
	return settings;
}

static void start_with(const struct generator_settings *settings, const char *assignments)
{
	subject_stop(&subject);
	subject_start(&subject, settings);
	assert_works(subject_detect(&subject, assignments, &error));
}

static void start(size_t channels, const char *assignments)
{
	struct generator_settings settings = usual_eeg(channels);

	start_with(&settings, assignments);
}

static int stop(void **state)
{
	subject_stop(&subject);
	return 0;
}

/* Closes the eyes once, and expects one press that comes and goes within @limit. */
static void assert_one_press(double alpha, double limit)
{
	size_t before = subject.presses;

	subject_close_eyes(&subject, alpha);
	subject_wait(&subject, limit);
	assert_true(subject.controls->on);
	subject_wait(&subject, 5 - limit);
	subject_relax(&subject);
	subject_wait(&subject, 3.5);
	assert_false(subject.controls->on);
	subject_wait(&subject, 4);
	assert_int_equal(subject.presses, before + 1);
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
		struct generator_settings settings = usual_eeg(2);

		settings.alpha_hz = cases[i][0];
		settings.rate = cases[i][1];
		settings.mains_hz = cases[i][2];
		settings.hum_uv = 500;
		settings.offset_uv = 300000;
		start_with(&settings, "Detector=alpha");
		subject_wait(&subject, 10);
		assert_one_press(0.7, 2.2);
		assert_one_press(0.7, 2.2);
	}
}

static void one_channel_at_rest_presses_nothing(void **state)
{
	struct generator_settings settings = usual_eeg(1);

	settings.rate = 128;
	start_with(&settings, "Detector=alpha");
	subject_wait(&subject, 1800);
	assert_int_equal(subject.presses, 0);
	assert_one_press(0.7, 2.2);
}

static void blink(double now, double *values)
{
	double bump = 300 * exp(-pow((fmod(now, 0.5) - 0.25) / 0.04, 2));

	values[0] += bump;
	values[1] += bump / 2;
}

static void clench(double now, double *values)
{
	static struct random random;

	values[0] += 100 * random_normal(&random);
	values[1] += 100 * random_normal(&random);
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
			subject_wait(&subject, 8);
			subject.disturb = artefacts[i / 2];
			subject_wait(&subject, 4);
			subject.disturb = NULL;
		}
		assert_int_equal(subject.presses > 0, published);
		subject_wait(&subject, 8);
		if (!published)
			assert_one_press(1, 2.2);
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
	subject_wait(&subject, seconds);
	return subject.controls->on;
}

static void spinelli_presses_above_four_and_releases_below_two(void **state)
{
	start(2, "Detector=alpha Method=spinelli");
	subject.disturb = only_a_tone;
	assert_false(on_with_power(1, 10));
	assert_near(subject.controls->effort, 1, 0.1);
	assert_false(on_with_power(3.6, 3));
	assert_true(on_with_power(5.5, 3));
	assert_true(on_with_power(2.8, 3));
	assert_false(on_with_power(1.8, 3));
}

static void alpha_survives_starting_with_the_eyes_closed(void **state)
{
	start(2, "Detector=alpha");
	subject_close_eyes(&subject, 1);
	subject_wait(&subject, 10);
	subject_relax(&subject);
	subject_wait(&subject, 15);
	subject.presses = 0;
	assert_one_press(1, 2.2);
}

static void alpha_breaks_off_for_a_sleeper_and_works_afterwards(void **state)
{
	start(2, "Detector=alpha");
	subject_wait(&subject, 10);
	subject_close_eyes(&subject, 1);
	subject_wait(&subject, 3);
	while (subject.controls->on && subject.now < 60)
		subject_step(&subject);
	assert_near(subject.now - subject.pressed_at, 30, 0.5);
	assert_false(subject.controls->available);
	subject_wait(&subject, 120);
	assert_true(subject.controls->available);
	assert_int_equal(subject.presses, 1);
	subject_relax(&subject);
	subject_wait(&subject, 15);
	assert_one_press(1, 2.2);
}

static void jump(double now, double *values)
{
	values[0] += 100000;
}

static void alpha_rests_without_a_lead_and_resumes_after_a_gap(void **state)
{
	for (int published = 0; published < 2; published++) {
		start(2, published ? "Detector=alpha Method=spinelli Press=8" : "Detector=alpha");
		subject_wait(&subject, 10);
		subject_close_eyes(&subject, 1);
		subject_wait(&subject, 3);
		assert_true(subject.controls->on);
		subject.lead_off[1] = true;
		subject_wait(&subject, 1);
		assert_false(subject.controls->on || subject.controls->available);

		subject_relax(&subject);
		subject_wait(&subject, 2);
		subject.lead_off[1] = false;
		subject_wait(&subject, 3);
		subject.lose = 100;
		subject.disturb = jump;
		subject_step(&subject);
		assert_false(subject.controls->available);
		subject_wait(&subject, 2.5);
		assert_true(subject.controls->available);
		assert_int_equal(subject.presses, 1);
	}
}

static void wait_with_gaps(double seconds)
{
	for (int i = 0; i < seconds / 0.4; i++) {
		subject.lose = 1 + i * 5 % 12;
		subject_wait(&subject, 0.37);
		assert_true(subject.controls->available);
	}
}

static void alpha_rides_out_short_gaps_in_strong_hum(void **state)
{
	for (int published = 0; published < 2; published++) {
		struct generator_settings settings = usual_eeg(2);

		settings.hum_uv = 1000;
		settings.mains_hz = 50.4;
		start_with(&settings,
			   published ? "Detector=alpha Method=spinelli Press=8" : "Detector=alpha");
		subject_wait(&subject, 10);
		wait_with_gaps(30);
		assert_int_equal(subject.presses, 0);
		subject_close_eyes(&subject, 1);
		wait_with_gaps(8);
		assert_true(subject.controls->on);
		assert_int_equal(subject.presses, 1);
	}
}

static void alpha_takes_the_occipital_electrodes_and_given_lines(void **state)
{
	start(8, "Detector=alpha Press=1000");
	assert_true(detectors_use_channel(subject.detectors, 1));
	assert_false(detectors_use_channel(subject.detectors, 3));
	subject_wait(&subject, 8);
	subject_close_eyes(&subject, 0.5);
	subject_wait(&subject, 5);
	assert_true(subject.controls->effort > 2);
	assert_int_equal(subject.presses, 0);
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
	assert_works(subject_detect(&subject, assignments, &error));
	subject.disturb = signal;
	subject_wait(&subject, seconds);
	assert_true(subject.controls->available);
	return subject.controls->value;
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
	subject.lead_off[2] = true;
	subject_step(&subject);
	assert_false(subject.controls->available);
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
		assert_refused(subject_detect(&subject, cases[i][0], &error), cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(alpha_is_found_at_any_peak_rate_and_hum),
		cmocka_unit_test(one_channel_at_rest_presses_nothing),
		cmocka_unit_test(artefacts_fool_spinelli_and_not_the_default),
		cmocka_unit_test(spinelli_presses_above_four_and_releases_below_two),
		cmocka_unit_test(alpha_survives_starting_with_the_eyes_closed),
		cmocka_unit_test(alpha_breaks_off_for_a_sleeper_and_works_afterwards),
		cmocka_unit_test(alpha_rests_without_a_lead_and_resumes_after_a_gap),
		cmocka_unit_test(alpha_rides_out_short_gaps_in_strong_hum),
		cmocka_unit_test(alpha_takes_the_occipital_electrodes_and_given_lines),
		cmocka_unit_test(asymmetry_is_the_published_ratio),
		cmocka_unit_test(the_band_pass_comes_from_the_montage),
		cmocka_unit_test(eye_channels_are_taken_out),
		cmocka_unit_test(bad_settings_are_refused_with_a_cure),
	};

	return cmocka_run_group_tests_name("eeg", tests, NULL, stop);
}
