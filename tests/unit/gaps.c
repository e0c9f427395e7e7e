// SPDX-License-Identifier: GPL-2.0-or-later
/* Lost frames: a short gap changes no decision, and a long one is a loss of input. */

#include "base/random.h"
#include "signal/gap-filler.h"
#include "support/seed.h"
#include "support/simulated-person.h"
#include "support/test.h"
#include "support/trials.h"

static const double rates[] = { 250, 500, 1000, 2000 };
static const double mains[] = { 49.1, 50.05, 59.9, 61.1 };

static struct random dice;

static int seed(void **state)
{
	dice.state = test_seed(0);
	return 0;
}

static double hum_on_a_slope(double hz, double seconds)
{
	double phase = 2 * M_PI * hz * seconds;

	return 300000 + 500 * seconds + 1000 * sin(phase) + 300 * sin(3 * phase + 1);
}

static void guesses_follow_hum_to_near_the_noise(void **state)
{
	for (int rate = 250; rate <= 16000; rate *= 2) {
		for (size_t i = 0; i < ARRAY_SIZE(mains); i++) {
			_cleanup_(gap_filler_clear) struct gap_filler filler;
			int lost = GAP_LONGEST_SECONDS * rate;
			double squares = 0;

			gap_filler_init(&filler, rate);
			for (int at = -2 * rate; at < -lost; at++)
				gap_filler_add(&filler, hum_on_a_slope(mains[i], 1.0 * at / rate) +
								5 * random_normal(&dice));
			gap_filler_fill(&filler, lost);
			for (int ago = 1; ago <= lost; ago++)
				squares += pow(gap_filler_ago(&filler, ago) -
						       hum_on_a_slope(mains[i], -1.0 * ago / rate),
					       2);
			assert_near(sqrt(squares / lost), 0, 20);
		}
	}
}

static void with_little_to_go_on_the_guess_is_the_last_sample(void **state)
{
	for (int known = 1; known < 3000; known *= 2) {
		_cleanup_(gap_filler_clear) struct gap_filler filler;

		gap_filler_init(&filler, 2000);
		for (int i = 0; i < known; i++)
			gap_filler_add(&filler, 8);
		gap_filler_fill(&filler, 3);
		for (int ago = 1; ago <= 3; ago++)
			assert_near(gap_filler_ago(&filler, ago), 8, 0);
	}
}

static void start(struct person *person, double rate, double hum_uv)
{
	person->body.rate = rate;
	person->body.seed = random_next(&dice);
	person->body.hum_uv = 0;
	person->body.drift_uv = 2000;
	person->offset = 300000;
	person->hum_uv = hum_uv;
	person->hum_hz = mains[random_below(&dice, ARRAY_SIZE(mains))];
	person_start(person);
	person_wait(person, 3);
}

/* From one frame to the longest gap; most are short. */
static double lose_some(struct person *person)
{
	double longest = floor(GAP_LONGEST_SECONDS * person->body.rate) / person->body.rate;
	double seconds = longest * pow(random_uniform(&dice), 2);

	person_lose(person, seconds);
	return seconds;
}

/* Some four gaps a second, through all of which the first control must stay available. */
static void wait_with_gaps(struct person *person, double seconds)
{
	for (double until = person->now + seconds; person->now < until;) {
		double gap = lose_some(person);

		person_wait(person, 1 / person->body.rate);
		assert_true(person_control(person, "x")->available);
		person_wait(person, 8 * gap + 0.02 + 0.1 * random_uniform(&dice));
	}
}

static void expect_presses(const struct person *person, const struct presses *presses, int count)
{
	if (presses->count != count || presses->on != (person->drive.effort[0] > 0))
		trial_miss(
			"%s after %d presses of %d, at %g Hz with %g uV of hum at %g Hz, %.2f s in",
			presses->on ? "on" : "off", presses->count, count, person->body.rate,
			person->hum_uv, person->hum_hz, person->now);
}

static void expect_one_press_for_each_effort(struct person *person, const char *name)
{
	const struct presses *presses = person_presses(person, name);

	wait_with_gaps(person, 5);
	for (int i = 0; i < 2; i++) {
		expect_presses(person, presses, i);
		person->drive.effort[0] = 0.6;
		wait_with_gaps(person, 1.5);
		expect_presses(person, presses, i + 1);
		person->drive.effort[0] = 0;
		wait_with_gaps(person, 2.5);
		expect_presses(person, presses, i + 1);
	}
}

static void short_gaps_neither_press_nor_let_go(void **state)
{
	static const double hums_uv[] = { 0, 100, 1000 };

	seed(state);
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		for (size_t j = 0; j < 2 * ARRAY_SIZE(hums_uv); j++) {
			_person_ person;

			person_init(&person, "emg", j % 2 ? GENERATOR_ALS : GENERATOR_EMG);
			start(&person, rates[i], MIN(hums_uv[j / 2], 2 * rates[i]));
			expect_one_press_for_each_effort(&person, "x");
		}
	}
}

static void every_muscle_detector_rides_them_out(void **state)
{
	static const struct {
		const char *detector, *method, *press;
	} kinds[] = {
		{ "emg", "ratio", "x" },     { "emg", "deviation", "x" }, { "emg", "fixed", "x" },
		{ "level", "", "x.switch" }, { "muscles", "", "x.1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		_person_ person;

		person_init(&person, kinds[i].detector, GENERATOR_EMG);
		person_set(&person, "Method", kinds[i].method);
		person.body.channels = 2;
		start(&person, 500, 3);
		expect_one_press_for_each_effort(&person, kinds[i].press);
	}
}

enum mishap {
	JUMP_BEFORE,
	JUMP_WITHIN,
	WRONG_COUNT, /* a source may not know how much it lost */
	MISHAPS
};

static void a_gap_with_a_mishap_does_not_press(void **state)
{
	seed(state);
	for (size_t i = 0; i < ARRAY_SIZE(rates) * MISHAPS; i++) {
		enum mishap mishap = i % MISHAPS;
		_person_ person;

		person_init(&person, "emg", GENERATOR_EMG);
		/* In hum, a large jump can press even with no gap. */
		start(&person, rates[i / MISHAPS], mishap == WRONG_COUNT ? 20 : 0);
		for (int gap = 0; gap < 20; gap++) {
			if (mishap != WRONG_COUNT)
				person.offset = 300000 - gap % 2 * pow(1.5, gap + 9);
			if (mishap == JUMP_BEFORE)
				person_wait(&person, 0.2 * random_uniform(&dice));
			lose_some(&person);
			if (mishap == WRONG_COUNT)
				person.lost = 1;
			person_wait(&person, 0.7);
		}
		expect_presses(&person, person.presses, 0);
	}
}

static void a_long_gap_breaks_a_press_off(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		_person_ person;

		person_init(&person, "emg", GENERATOR_EMG);
		start(&person, rates[i], 10);
		person_press(&person, 1, 0.5, 0);
		assert_true(person.presses->on);
		person_lose(&person, GAP_LONGEST_SECONDS + 1 / rates[i]);
		person_wait(&person, 1 / rates[i]);
		assert_false(person_control(&person, "x")->available);
	}
}

/* Either the release is seen, or the input is lost. */
static void no_run_of_gaps_keeps_a_press_held(void **state)
{
	for (int lost = 1; lost <= 50; lost *= 7) {
		for (int kept = 1; kept <= 16; kept *= 2) {
			_person_ person;

			person_init(&person, "emg", GENERATOR_EMG);
			start(&person, 1000, 10);
			person_press(&person, 1, 0.5, 0);
			for (double until = person.now + 1.5; person.now < until;) {
				person_lose(&person, (lost - 0.5) / 1000);
				person_wait(&person, kept * lost / 1000.0);
			}
			if (person.presses->on)
				fail_msg("held, losing %d frames in %d", lost, (kept + 1) * lost);
			if (kept >= 8)
				assert_true(person_control(&person, "x")->available);
		}
	}
}

static void a_lead_that_comes_off_in_a_gap_is_not_guessed_at(void **state)
{
	_person_ person;

	person_init(&person, "emg", GENERATOR_EMG);
	start(&person, 1000, 10);
	person.gain = NAN;
	for (int i = 0; i < 6; i++) {
		lose_some(&person);
		person_wait(&person, 0.25);
	}
	assert_false(person_control(&person, "x")->available);
	person.gain = 1;
	person.muffled[0] = 0;
	person_lose(&person, 0.01);
	person_wait(&person, 0.002);
	person_lose(&person, 0.01);
	person_wait(&person, 0.5);
	expect_one_press_for_each_effort(&person, "x");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(guesses_follow_hum_to_near_the_noise, seed),
		cmocka_unit_test_setup(with_little_to_go_on_the_guess_is_the_last_sample, seed),
		/* Measured: 491 of 500. */
		rate_test(short_gaps_neither_press_nor_let_go, 7, 10),
		cmocka_unit_test_setup(every_muscle_detector_rides_them_out, seed),
		/* Measured: 498 of 500. */
		rate_test(a_gap_with_a_mishap_does_not_press, 8, 10),
		cmocka_unit_test_setup(a_long_gap_breaks_a_press_off, seed),
		cmocka_unit_test_setup(no_run_of_gaps_keeps_a_press_held, seed),
		cmocka_unit_test_setup(a_lead_that_comes_off_in_a_gap_is_not_guessed_at, seed),
	};

	return cmocka_run_group_tests_name("gaps", tests, NULL, NULL);
}
