// SPDX-License-Identifier: GPL-2.0-or-later
/* The published switches, levels, several muscles, fatigue and quality. */

#include "base/text.h"
#include "support/simulated-person.h"
#include "support/test.h"
#include "support/trials.h"

/* A steady tone in place of a muscle, so that every level is known exactly. */
static void start_tone(struct person *person, const char *method)
{
	person_init(person, "emg", GENERATOR_EMG);
	person_set(person, "Method", method);
	person->gain = 0;
	person->hum_hz = 100;
	person->hum_uv = 10;
	person_start(person);
}

static void tone(struct person *person, double times_rest, double seconds)
{
	person->hum_uv = 10 * times_rest;
	person_wait(person, seconds);
}

static void ratio_has_its_published_threshold_and_times(void **state)
{
	_person_ person;

	start_tone(&person, "ratio");
	tone(&person, 1, 2);
	tone(&person, 2.9, 1);
	tone(&person, 1, 2);
	assert_int_equal(person.presses->count, 0);

	/* The smoothed level is 4 after one block, and back under 3 after four: 9 (2/3)^4 < 2. */
	tone(&person, 10, 1);
	assert_near(person.presses->pressed_at, 5 + 0.15, 1e-6);
	tone(&person, 1, 2);
	assert_near(person.presses->released_at, 6 + 0.15 + 0.5, 1e-6);

	tone(&person, 10, 20);
	assert_near(person.presses->released_at - person.presses->pressed_at, 10, 1e-6);
	assert_int_equal(person.presses->count, 2);
}

static void deviation_learns_its_threshold(void **state)
{
	_person_ person;

	start_tone(&person, "deviation");
	tone(&person, 1, 0.5);
	assert_near(person_control(&person, "x")->press_line, 1 + 12 * 0.15, 0.01);
	/* A level that only just stays above the base wears the deviation down in 180 s. */
	for (int i = 0; i < 1800; i++)
		tone(&person, 1 + 1e-6 * i, 0.1);
	assert_near(person_control(&person, "x")->press_line, 1 + 12 * 0.15 / M_E, 0.02);
}

static void fixed_keeps_the_threshold_of_the_opening_rest(void **state)
{
	const struct control *control;
	_person_ person;
	double threshold;

	start_tone(&person, "fixed");
	control = person_control(&person, "x");
	/* Blocks of 1 +- 0.25 in turn are smoothed to 1 +- 0.05, less what the filter blurs. */
	for (int i = 0; i < 240; i++)
		tone(&person, i % 2 ? 0.75 : 1.25, 0.05);
	tone(&person, 1, 2);
	threshold = control->press_line / control->effort;
	assert_near(threshold, 1 + 12 * 0.05, 0.05);
	tone(&person, 0.1, 5);
	assert_near(0.1 * control->press_line / control->effort, threshold, 1e-3);
	tone(&person, 1.5, 2);
	assert_int_equal(person.presses->count, 0);
	tone(&person, 1.8, 2);
	assert_int_equal(person.presses->count, 1);
}

/* The axis's mean once it has had a second to follow. */
static double mean_level(struct person *person, const char *name, double effort)
{
	double sum = 0;

	person_press(person, effort, 1, 0);
	for (int i = 0; i < 20; i++) {
		person_press(person, effort, 0.1, 0);
		sum += person_control(person, name)->value;
	}
	return sum / 20;
}

static void level_is_proportional_to_effort(void **state)
{
	static const double efforts[] = { 0.3, 0.9, 0.5, 0.2 };
	_person_ person;

	person_init(&person, "level", GENERATOR_EMG);
	person_set(&person, "Maximum", "200");
	person_set(&person, "DeadZone", "0");
	person.body.hum_uv = 100;
	person.body.mains_hz = 61.2;
	person_start(&person);
	assert_near(mean_level(&person, "x", 0), 0, 0);
	/* The filters take about a tenth of the muscle's amplitude. */
	for (size_t i = 0; i < ARRAY_SIZE(efforts); i++)
		trial_expect_near(mean_level(&person, "x", efforts[i]) / efforts[i], 0.9, 0.1);
	trial_expect_equal(person_presses(&person, "x.switch")->count, 1);
	assert_near(mean_level(&person, "x", 0), 0, 0);

	person_set(&person, "DeadZone", "0.5");
	assert_near(mean_level(&person, "x", 0.3), 0, 0);
	person_set(&person, "DeadZone", "0");
	person_set(&person, "Gain", "2");
	trial_expect_near(mean_level(&person, "x", 0.3), 0.6, 0.15);
}

static void full_effort_is_learned_despite_a_spasm(void **state)
{
	static const char *const axes[][2] = { { "level", "x" }, { "emg", "x.level" } };

	for (size_t i = 0; i < ARRAY_SIZE(axes); i++) {
		_person_ person;

		person_init(&person, axes[i][0], GENERATOR_EMG);
		person_set(&person, "DeadZone", "0");
		person.body.muscle_uv = 4000;
		person_start(&person);
		person_wait(&person, 2);
		for (int press = 0; press < 4; press++)
			person_press(&person, press == 1 ? 1 : 0.1, 2, 2);
		trial_expect_near(mean_level(&person, axes[i][1], 0.05), 0.45, 0.1);
		trial_expect_near(mean_level(&person, axes[i][1], 0.1), 0.9, 0.15);
	}
}

/* Works the muscles whose bits are set, and returns the names of the switches that pressed. */
static const char *gesture(struct person *person, unsigned int muscles, double stagger)
{
	const struct controls *controls = detectors_controls(person->detectors);
	static char names[128];

	for (size_t i = 0; i < controls->count; i++)
		person->presses[i].count = 0;
	for (int on = 1; on >= 0; on--) {
		for (size_t i = 0; i < person->body.channels; i++) {
			if (!(muscles >> i & 1))
				continue;
			person->drive.effort[i] = on * (1 - 0.1 * i);
			person_wait(person, stagger);
		}
		person_wait(person, 1);
	}
	names[0] = '\0';
	for (size_t i = 0; i < controls->count; i++)
		for (int press = 0; press < person->presses[i].count; press++)
			TEXT_APPEND(names, "%s ", controls->items[i].name);
	return names;
}

static void tell_muscles_apart(int leak_percent)
{
	_person_ person;

	person_init(&person, "muscles", GENERATOR_EMG);
	person.body.channels = 4;
	person.leak = leak_percent / 100.0;
	person_start(&person);
	person_wait(&person, 2);
	for (int round = 0; round < 3; round++) {
		trial_expect_text(gesture(&person, 1, 0), "x x.1 ");
		trial_expect_text(gesture(&person, 2, 0), "x x.2 ");
		trial_expect_text(gesture(&person, 3, 0.02 * round), "x x.both ");
		trial_expect_text(gesture(&person, 4, 0), "x x.3 ");
		trial_expect_text(gesture(&person, 8, 0), "x x.4 ");
		if (leak_percent <= 20)
			trial_expect_text(gesture(&person, 5, 0), "x x.1 x.3 ");
	}
	trial_expect(mean_level(&person, "x.level1", 1) > 0.7);
	trial_expect_near(person_control(&person, "x.level2")->value, 0, 0);
}

static void muscles_are_told_apart_with_20_percent_crosstalk(void **state)
{
	for (int percent = 0; percent <= 20; percent += 10)
		tell_muscles_apart(percent);
}

/* Beyond that, two muscles that start together sometimes press one's switch before x.both. */
static void muscles_are_told_apart_with_30_percent_crosstalk(void **state)
{
	tell_muscles_apart(30);
}

static void muscles_are_told_apart_with_40_percent_crosstalk(void **state)
{
	tell_muscles_apart(40);
}

/* Profiles name another of the same detector's muscles as the fallback. */
static void the_other_muscles_work_while_a_lead_is_off(void **state)
{
	_person_ person;

	person_init(&person, "muscles", GENERATOR_EMG);
	person_set(&person, "Channels", "1,2,3");
	person.body.channels = 3;
	person_start(&person);
	person_wait(&person, 2);
	/* It comes off in the middle of an effort stronger than any that follows. */
	person_press(&person, 5, 0.5, 0);
	person.lead_off[0] = true;
	person_wait(&person, 3);
	assert_false(person_control(&person, "x.1")->available);
	assert_false(person_control(&person, "x.both")->available);
	assert_string_equal(gesture(&person, 2, 0), "x x.2 ");
	assert_string_equal(gesture(&person, 4, 0), "x x.3 ");
	assert_string_equal(gesture(&person, 1, 0), "");

	for (int flap = 0; flap < 20; flap++) {
		person.lead_off[0] = flap % 2;
		person_wait(&person, 0.2);
		assert_true(person_control(&person, "x.2")->available);
	}

	person.lead_off[0] = false;
	person_wait(&person, 1.5);
	assert_true(person_control(&person, "x.1")->available);
	assert_string_equal(gesture(&person, 1, 0), "x x.1 ");
}

static void start_with_quality(struct person *person)
{
	person_init(person, "emg", GENERATOR_EMG);
	person->wants_quality = true;
	person->body.offset_uv = person->body.drift_uv = 0;
	person_start(person);
	person_wait(person, 3);
}

static void varied_effort_is_not_fatigue(void **state)
{
	_person_ person;

	start_with_quality(&person);
	for (int i = 0; i < 150; i++) {
		/* It also halves as the person learns to spare the muscle. */
		person_press(&person, (i < 20 ? 1 : 0.5) * (0.6 + 0.35 * sin(i * i)), 0.4, 0.4);
		assert_false(person_control(&person, "x")->tired);
	}
}

static void a_slower_and_smaller_signal_is_fatigue_until_rested(void **state)
{
	_person_ person;
	double fresh_hz;

	start_with_quality(&person);
	for (int i = 0; i < 20; i++)
		person_press(&person, 1, 0.4, 0.4);
	fresh_hz = quality_of(person.quality, 0).median_hz;
	trial_expect_near(quality_of(person.quality, 0).fatigue, 0, 0.1);

	person.muffle = 0.7;
	for (int i = 0; i < 40; i++)
		person_press(&person, 0.8, 0.4, 0.4);
	trial_expect(quality_of(person.quality, 0).median_hz < 0.85 * fresh_hz);
	trial_expect(quality_of(person.quality, 0).fatigue > 0.5);
	trial_expect(person_control(&person, "x")->tired);
	person_wait(&person, 601);
	trial_expect(!person_control(&person, "x")->tired);
}

static void quality_measures_hum_noise_and_faults(void **state)
{
	struct channel_quality quality;
	_person_ person;

	start_with_quality(&person);
	quality = quality_of(person.quality, 0);
	assert_false(quality.lead_off || quality.clipping || quality.flat);
	trial_expect_near(quality.mains_hz, 50, 0.05);
	trial_expect_near(quality.hum_uv, 10, 1);
	/* Under half of the white noise's power is in the band. */
	trial_expect_near(quality.noise_uv, 3.3, 0.7);
	assert_true(isnan(quality.signal_to_noise_db) && isnan(quality.median_hz));

	person_press(&person, 1, 2, 1);
	quality = quality_of(person.quality, 0);
	trial_expect_near(quality.signal_to_noise_db, 20 * log10(200.0 / 5), 2);
	trial_expect_near(quality.median_hz, 115, 20);

	person.lead_off[0] = true;
	person_wait(&person, 0.01);
	assert_true(quality_of(person.quality, 0).lead_off);
	person.lead_off[0] = false;
	person.gain = 0;
	person_wait(&person, 0.1);
	assert_true(quality_of(person.quality, 0).flat);
	person.gain = 1e4;
	person_press(&person, 1, 0.1, 0.5);
	assert_true(quality_of(person.quality, 0).clipping);
	person_wait(&person, 1);
	assert_false(quality_of(person.quality, 0).clipping);
}

static void wrong_inputs_are_refused_with_the_cure(void **state)
{
	static const char *const cases[][3] = {
		{ "Input2.Detector", "ecg",
		  "[Input2]: there is no detector \"ecg\". Use one of: emg" },
		{ "Input.Method", "best", "Use one of: adaptive, ratio, deviation, fixed." },
		{ "Input.Press", "0.5", "Give more than 1" },
		{ "Input.Release", "5", "Release (5) is above Press (4)" },
		{ "Input.Name", "a.b", "Use one word" },
		{ "Input.Name", "INPUT2", "two inputs are called" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct settings settings;
		struct error error;

		settings_init(&settings);
		TEXT_COPY(settings.inputs[0].detector, "emg");
		TEXT_COPY(settings.inputs[1].detector, "level");
		settings.inputs[0].press = 4;
		assert_works(detectors_check(settings.inputs, &error));
		assert_works(settings_set(&settings, cases[i][0], cases[i][1], &error));
		assert_refused(detectors_check(settings.inputs, &error), cases[i][2]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ratio_has_its_published_threshold_and_times),
		cmocka_unit_test(deviation_learns_its_threshold),
		cmocka_unit_test(fixed_keeps_the_threshold_of_the_opening_rest),
		/* Measured: 496 of 500. */
		rate_test(level_is_proportional_to_effort, 7, 10),
		/* Measured: 494 of 500. */
		rate_test(full_effort_is_learned_despite_a_spasm, 16, 20),
		cmocka_unit_test(muscles_are_told_apart_with_20_percent_crosstalk),
		/* Measured: 484 of 500. */
		rate_test(muscles_are_told_apart_with_30_percent_crosstalk, 15, 20),
		/* Measured: 306 of 500. */
		rate_test(muscles_are_told_apart_with_40_percent_crosstalk, 8, 30),
		cmocka_unit_test(the_other_muscles_work_while_a_lead_is_off),
		cmocka_unit_test(varied_effort_is_not_fatigue),
		/* Measured: 500 of 500. */
		rate_test(a_slower_and_smaller_signal_is_fatigue_until_rested, 8, 10),
		/* Measured: 489 of 500. */
		rate_test(quality_measures_hum_noise_and_faults, 15, 20),
		cmocka_unit_test(wrong_inputs_are_refused_with_the_cure),
	};

	return cmocka_run_group_tests_name("emg-methods", tests, NULL, NULL);
}
