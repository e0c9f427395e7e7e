// SPDX-License-Identifier: GPL-2.0-or-later
/* The default EMG switch, on simulated people. */

#include "support/simulated-person.h"
#include "support/test.h"

static const double rates[] = { 200, 250, 500, 1000, 4000 };
static const double *const rates_end = rates + ARRAY_SIZE(rates);

static void start(struct person *person, enum generator_kind kind, double rate)
{
	person_init(person, "emg", kind);
	person->body.rate = rate;
	person_start(person);
	person_wait(person, 2);
}

static bool is_available(const struct person *person)
{
	return person_control(person, "x")->available;
}

#define assert_presses(person, expected)                                                          \
	do {                                                                                      \
		if ((person)->presses->count != (expected))                                       \
			fail_msg("%d presses, not %d, after %.2f s at %g Hz; the last at %.2f s", \
				 (person)->presses->count, (expected), (person)->now,             \
				 (person)->body.rate, (person)->presses->pressed_at);             \
	} while (0)

/* Each effort gives one press, which ends before the next. */
static void expect_presses(struct person *person, int count, double effort, double seconds,
			   double pause)
{
	for (int i = 0; i < count; i++) {
		int before = person->presses->count;

		person_press(person, effort, seconds, pause);
		assert_presses(person, before + 1);
		if (person->presses->on)
			fail_msg("still pressed after %.2f s at %g Hz, with %g uV of hum at %g Hz",
				 person->now, person->body.rate, person->hum_uv, person->hum_hz);
	}
}

static void is_quick_at_any_rate_and_amplitude(void **state)
{
	static const double gains[] = { 1e-6, 1, 10 };

	for (const double *rate = rates; rate < rates_end; rate++) {
		for (size_t i = 0; i < ARRAY_SIZE(gains); i++) {
			_person_ person;

			person_init(&person, "emg", GENERATOR_EMG);
			person.body.rate = *rate;
			person.gain = gains[i];
			person_start(&person);
			person_wait(&person, 1);
			assert_true(is_available(&person));
			expect_presses(&person, 1, 1, 0.5, 0.5);
			assert_near(person.presses->pressed_at, 1.1, 0.06);
			assert_near(person.presses->released_at, 1.67, 0.05);
		}
	}
}

static void keeps_up_with_morse(void **state)
{
	for (const double *rate = rates; rate < rates_end; rate++) {
		_person_ person;

		start(&person, GENERATOR_EMG, *rate);
		for (int i = 0; i < 10; i++)
			expect_presses(&person, 1, 0.5, i % 3 ? 0.2 : 0.7, 0.3);
	}
}

static void a_tap_can_follow_a_long_hold(void **state)
{
	_person_ person;

	start(&person, GENERATOR_EMG, 1000);
	expect_presses(&person, 3, 0.15, 3, 0.6);
	expect_presses(&person, 3, 0.15, 0.3, 0.4);
}

static void holds_through_a_long_wavering_contraction(void **state)
{
	for (const double *rate = rates; rate < rates_end; rate++) {
		_person_ person;

		start(&person, GENERATOR_EMG, *rate);
		for (int i = 0; i < 200; i++)
			person_press(&person, (1 - i / 300.0) * (0.7 + 0.25 * sin(i)), 0.1, 0);
		assert_true(person.presses->on);
		person_wait(&person, 0.5);
		assert_false(person.presses->on);
		assert_presses(&person, 1);
	}
}

static void never_latches(void **state)
{
	_person_ person;

	start(&person, GENERATOR_EMG, 500);
	person.drive.drying = 20;
	person_wait(&person, 31);
	assert_false(person.presses->on);
	person_wait(&person, 10);
	assert_presses(&person, 1);

	person.drive.drying = 0;
	person_wait(&person, 3);
	expect_presses(&person, 3, 1, 0.5, 1);
}

static void rest_never_presses(void **state)
{
	for (const double *rate = rates; rate < rates_end; rate++) {
		_person_ person;

		start(&person, GENERATOR_EMG, *rate);
		person_wait(&person, 200000 / *rate);
		assert_presses(&person, 0);
	}
}

static void fires_on_the_spikes_of_one_motor_unit(void **state)
{
	static const double efforts[] = { 0.06, 0.3, 1 };

	for (size_t i = 0; i < ARRAY_SIZE(efforts); i++) {
		for (int rate = 500; rate <= 2000; rate *= 2) {
			_person_ person;

			start(&person, GENERATOR_ALS, rate);
			expect_presses(&person, 4, efforts[i], 1, 1.5);
			expect_presses(&person, 1, efforts[i], 6, 1);
			assert_near(person.presses->released_at, person.now - 0.7, 0.3);
		}
	}
}

static void ignores_single_twitches(void **state)
{
	for (const double *rate = rates; rate < rates_end; rate++) {
		_person_ person;

		start(&person, GENERATOR_EMG, *rate);
		for (int i = 0; i < 20; i++) {
			person.drive.drying = 10 * i;
			person_wait(&person, 0.015);
			person.drive.drying = 0;
			person_wait(&person, 0.603);
		}
		assert_presses(&person, 0);
	}
}

static void ignores_steps_of_any_size(void **state)
{
	for (const double *rate = rates; rate < rates_end; rate++) {
		_person_ person;

		start(&person, GENERATOR_EMG, *rate);
		for (int i = 0; i < 26; i++) {
			double size = 20 * pow(1.45, i);

			person.offset = size;
			person_wait(&person, 0.1 + 0.023 * (i * 7 % 13));
			person.offset = 0;
			person_wait(&person, 0.7);
		}
		assert_presses(&person, 0);
		expect_presses(&person, 1, 1, 0.5, 1);
	}
}

static void ignores_saturation_of_any_length(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		_person_ person;

		start(&person, GENERATOR_EMG, rates[i]);
		for (int milliseconds = 5; milliseconds < 90; milliseconds += 4) {
			person.offset = 1e7;
			person_wait(&person, milliseconds / 1000.0);
			person.offset = 0;
			person_wait(&person, 0.7);
		}
		assert_presses(&person, 0);
	}
}

static void ignores_a_tugged_cable(void **state)
{
	for (const double *rate = rates; rate < rates_end; rate++) {
		_person_ person;

		start(&person, GENERATOR_EMG, *rate);
		for (int i = 0; i < 2 * *rate; i++) {
			person.offset = 5000 * exp(-3 * i / *rate) * sin(2 * M_PI * 6 * i / *rate);
			person_wait(&person, 1 / *rate);
		}
		assert_presses(&person, 0);
	}
}

static void ignores_hum_that_comes_and_goes(void **state)
{
	static const double mains[] = { 49, 50.3, 51, 58.8, 61.2 };

	for (const double *rate = rates; rate < rates_end; rate++) {
		for (size_t i = 0; i < 3 * ARRAY_SIZE(mains); i++) {
			_person_ person;

			person_init(&person, "emg", GENERATOR_EMG);
			person.body.rate = *rate;
			person.body.seed = i;
			person.body.hum_uv = 0;
			person.hum_hz = mains[i / 3];
			person_start(&person);
			person_wait(&person, 2 + 0.003 * i);
			/* At low rates the harmonics alias, and the comb can take out less. */
			person.hum_uv = *rate < 500 ? 10 * (1 + i % 3) : 20 * pow(5, i % 3);
			person_wait(&person, 1.5);
			assert_presses(&person, 0);
			expect_presses(&person, 1, 0.5, 0.4, 0.5);
			person.hum_uv = 0;
			person_wait(&person, 0.5);
			assert_presses(&person, 1);
		}
	}
}

enum fault {
	FAULT_GAP,
	FAULT_LEAD_OFF,
	FAULT_SATURATION,
	FAULT_FLAT,
	FAULT_NO_NUMBER,
	FAULTS
};

/* The electrode comes back at another offset. */
static void suffer(struct person *person, enum fault fault)
{
	double offset = person->offset;

	if (fault == FAULT_GAP) {
		person_lose(person, 0.3);
	} else {
		person->lead_off[0] = fault == FAULT_LEAD_OFF;
		person->gain = fault == FAULT_FLAT ? 0 : fault == FAULT_NO_NUMBER ? NAN : 5;
		person->offset = fault == FAULT_SATURATION ? 1e7 : 0;
		person_wait(person, 0.3);
		assert_false(is_available(person));
	}
	person->lead_off[0] = false;
	person->gain = 1;
	person->offset = 100000 - offset;
	person_wait(person, 0.01);
	assert_false(is_available(person));
	person_wait(person, 0.44);
	assert_true(is_available(person));
}

static void faults_never_press_and_soon_pass(void **state)
{
	for (const double *rate = rates; rate < rates_end; rate++) {
		_person_ person;

		start(&person, GENERATOR_EMG, *rate);
		for (int fault = 0; fault < FAULTS; fault++) {
			suffer(&person, fault);
			person_wait(&person, 1);
			assert_presses(&person, 2 * fault);
			suffer(&person, fault);
			expect_presses(&person, 1, 1, 0.5, 1);

			/* A press that is broken off does not start again by itself. */
			person.drive.effort[0] = 1;
			person_wait(&person, 0.5);
			suffer(&person, fault);
			person_press(&person, 1, 2, 1);
			assert_presses(&person, 2 * fault + 2);
		}
	}
}

static void a_flat_start_does_not_press(void **state)
{
	_person_ person;

	person_init(&person, "emg", GENERATOR_EMG);
	person.gain = 0;
	person_start(&person);
	person_wait(&person, 3);
	assert_false(is_available(&person));
	person.gain = 1;
	person_wait(&person, 1);
	assert_presses(&person, 0);
	expect_presses(&person, 1, 1, 0.5, 1);
}

static void follows_a_fade_to_a_quarter_in_an_hour(void **state)
{
	_person_ person;

	start(&person, GENERATOR_EMG, 250);
	for (int i = 0; i < 180; i++)
		expect_presses(&person, 1, 0.5 * (1 - 0.75 * i / 180), 0.6, 19.4);
}

static void a_spasm_does_not_lock_out(void **state)
{
	for (int before = 0; before <= 6; before += 3) {
		_person_ person;

		person_init(&person, "emg", GENERATOR_EMG);
		person.body.muscle_uv = 5000;
		person_start(&person);
		person_wait(&person, 3);
		expect_presses(&person, before, 0.005, 1, 2);
		expect_presses(&person, 1, 1, 4, 3);
		expect_presses(&person, 3, 0.005, 1, 2);
	}
}

static void a_habit_that_is_out_of_reach_is_forgotten(void **state)
{
	_person_ person;

	start(&person, GENERATOR_EMG, 250);
	expect_presses(&person, 5, 1, 1, 12);
	person_press(&person, 0.1, 1, 900);
	assert_presses(&person, 5);
	expect_presses(&person, 3, 0.1, 1, 12);
}

static void sensitivity_moves_the_line(void **state)
{
	_person_ person;

	start(&person, GENERATOR_EMG, 1000);
	expect_presses(&person, 4, 1, 1, 3);
	person_set(&person, "Sensitivity", "1");
	person_press(&person, 0.06, 0.6, 1);
	assert_presses(&person, 4);
	person_set(&person, "Sensitivity", "10");
	expect_presses(&person, 1, 0.06, 0.6, 1);
}

static void set_lines_are_obeyed(void **state)
{
	_person_ person;
	const struct control *control;

	start(&person, GENERATOR_EMG, 1000);
	control = person_control(&person, "x");
	person_set(&person, "Press", "20");
	person_set(&person, "Release", "3");
	person_wait(&person, 1);
	assert_near(control->effort, 1, 0.3);
	assert_near(control->press_line, 20, 1e-3);
	assert_near(control->release_line, 3, 1e-3);

	person_press(&person, 0.25, 0.5, 1);
	assert_presses(&person, 0);
	person_press(&person, 1, 0.5, 0);
	assert_true(control->on && control->effort > 20);
	person_press(&person, 0.15, 3, 0);
	assert_true(control->on && control->effort < 20);
	person_wait(&person, 0.5);
	assert_false(control->on);
}

static void only_named_channels_must_all_be_usable(void **state)
{
	for (int named = 0; named < 2; named++) {
		_person_ person;

		person_init(&person, "emg", GENERATOR_EMG);
		person_set(&person, "Channels", named ? "1,3" : "");
		person.body.channels = 3;
		person_start(&person);
		person_wait(&person, 2);
		person.lead_off[1] = true;
		person_wait(&person, 1);
		expect_presses(&person, 1, 1, 0.5, 1);
		person.lead_off[2] = true;
		person_wait(&person, 1);
		person_press(&person, 1, 0.5, 1);
		assert_presses(&person, named ? 1 : 2);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(is_quick_at_any_rate_and_amplitude),
		cmocka_unit_test(keeps_up_with_morse),
		cmocka_unit_test(a_tap_can_follow_a_long_hold),
		cmocka_unit_test(holds_through_a_long_wavering_contraction),
		cmocka_unit_test(never_latches),
		cmocka_unit_test(rest_never_presses),
		cmocka_unit_test(fires_on_the_spikes_of_one_motor_unit),
		cmocka_unit_test(ignores_single_twitches),
		cmocka_unit_test(ignores_steps_of_any_size),
		cmocka_unit_test(ignores_saturation_of_any_length),
		cmocka_unit_test(ignores_a_tugged_cable),
		cmocka_unit_test(ignores_hum_that_comes_and_goes),
		cmocka_unit_test(faults_never_press_and_soon_pass),
		cmocka_unit_test(a_flat_start_does_not_press),
		cmocka_unit_test(follows_a_fade_to_a_quarter_in_an_hour),
		cmocka_unit_test(a_spasm_does_not_lock_out),
		cmocka_unit_test(a_habit_that_is_out_of_reach_is_forgotten),
		cmocka_unit_test(sensitivity_moves_the_line),
		cmocka_unit_test(set_lines_are_obeyed),
		cmocka_unit_test(only_named_channels_must_all_be_usable),
	};

	return cmocka_run_group_tests_name("emg-switch", tests, NULL, NULL);
}
