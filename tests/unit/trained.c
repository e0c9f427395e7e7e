// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/test.h"

#include "base/alloc.h"
#include "base/json.h"
#include "base/random.h"
#include "base/text.h"
#include "detect/trained/trainer.h"
#include "support/seed.h"
#include "support/simulated-person.h"
#include "support/trials.h"

#define GESTURES 4

static struct error error;
static struct person person;
static struct training_report report;
/* Made once, by the default method. */
static char *gesture_model;

/* Uneven, so that no other placement of the armband looks the same. */
static const double places[GESTURES] = { 0, 1, 2.5, 4.7 };

static void start(enum generator_kind kind, double rate, size_t channels)
{
	static uint64_t seed;

	person_stop(&person);
	person_init(&person, NULL, kind);
	person.body.seed = ++seed;
	person.body.rate = rate;
	person.body.channels = channels;
	person_start(&person);
}

static struct trainer *new_trainer(const char *kind, const char *method, const char *channels)
{
	const struct training_request request = { .method = method_find(kind, method, &error) };
	struct trainer *trainer = NULL;
	struct channel_set set;

	assert_works(stream_find_channels(&person.format, channels, &set, &error));
	assert_works(trainer_new(&request, &person.format, &set, &trainer, &error));
	return trainer;
}

static void teach(struct trainer *trainer, const char *label, double seconds)
{
	int cue = label ? trainer_label(trainer, label, &error) : TRAINER_REST;

	for (int i = 0; i < seconds * person.format.rate; i++)
		trainer_add(trainer, person_step(&person), cue);
}

static char *finish(struct trainer *trainer)
{
	const struct model *model;
	char *text;

	assert_works(trainer_finish(trainer, &model, &report, &error));
	text = model_to_text(model);
	trainer_free(trainer);
	return text;
}

static char *train_gestures(const char *method, double rate, size_t channels)
{
	static const char *const labels[GESTURES] = { "fist", "open", "up", "down" };
	struct trainer *trainer;

	start(GENERATOR_EMG, rate, channels);
	trainer = new_trainer("gesture", method, NULL);
	for (int i = 0; i < 2 * GESTURES; i++) {
		person_relax(&person);
		teach(trainer, NULL, 2);
		person_gesture(&person, places[i % GESTURES] * channels / 8,
			       i < GESTURES ? 0.5 : 0.7);
		teach(trainer, labels[i % GESTURES], 2);
	}
	return finish(trainer);
}

static int use(const char *text, const char *assignments)
{
	int r;

	detectors_free(TAKE_PTR(person.detectors));
	model_free(TAKE_PTR(person.model));
	r = model_parse("hand.json", text, strlen(text), &person.model, &error);
	TEXT_COPY(person.settings.inputs[0].detector, "model");
	return r < 0 ? r : person_detect(&person, assignments, &error);
}

static void start_gestures(void)
{
	start(GENERATOR_EMG, 200, 8);
	assert_works(use(gesture_model, ""));
	person_wait(&person, 1);
}

static int choice_for(double place, double effort)
{
	int choice;

	person_gesture(&person, place, effort);
	person_wait(&person, 1);
	choice = person.controls->choice;
	person_relax(&person);
	person_wait(&person, 1);
	assert_int_equal(person.controls->choice, -1);
	return choice;
}

static void learn_gestures(const char *method, double rate)
{
	_cleanup_(freep) char *text = train_gestures(method, rate, 4);

	assert_int_equal(report.judged, 2 * GESTURES);
	trial_expect_equal(report.right, 2 * GESTURES);
	assert_works(use(text, ""));
	assert_string_equal(person.controls->labels[1], "open");
	for (int gesture = 0; gesture < GESTURES; gesture++)
		trial_expect_equal(choice_for(places[gesture] / 2, 0.6), gesture);
}

static void the_default_gesture_method_learns(void **state)
{
	learn_gestures("covariance", 2000);
}

/* Each repetition is judged by a model of the other, which was made with another effort. */
static void the_published_gesture_methods_learn(void **state)
{
	learn_gestures("hudgins", 500);
	learn_gestures("features", 500);
}

static void each_gesture_is_one_choice_at_any_effort(void **state)
{
	start_gestures();
	for (int i = 0; i < 2 * GESTURES; i++)
		trial_expect_equal(choice_for(places[i % GESTURES], i < GESTURES ? 0.35 : 1),
				   i % GESTURES);
	trial_expect_equal(person.presses->count, 2 * GESTURES);
}

static void knock(double now, double *values)
{
	values[2] += 20000 * random_normal(&person.random);
}

static void a_twitch_or_a_strange_signal_chooses_nothing(void **state)
{
	start_gestures();
	person_gesture(&person, places[0], 0.6);
	person_wait(&person, 0.04);
	person_relax(&person);
	person_wait(&person, 1);
	assert_int_equal(person.presses->count, 0);
	person.disturb = knock;
	person_wait(&person, 2);
	assert_int_equal(person.presses->count, 0);
}

static void an_armband_may_be_put_back_turned_or_upside_down(void **state)
{
	for (int direction = -1; direction <= 1; direction += 2) {
		start_gestures();
		for (int i = 0; i < 4 * GESTURES; i++) {
			int choice = choice_for(3 + direction * places[i % GESTURES], 0.6);

			if (i >= 3 * GESTURES)
				assert_int_equal(choice, i % GESTURES);
		}
	}
}

static void a_choice_never_latches(void **state)
{
	start_gestures();
	person_gesture(&person, places[2], 0.6);
	person_wait(&person, 29);
	assert_int_equal(person.controls->choice, 2);
	person_wait(&person, 10);
	assert_int_equal(person.controls->choice, -1);
	assert_int_equal(person.presses->count, 1);
	person_relax(&person);
	person_wait(&person, 10);
	assert_int_equal(choice_for(places[2], 0.6), 2);
}

static void jump(double now, double *values)
{
	values[0] += 100000;
}

static void a_model_rests_without_a_lead_and_resumes_after_a_gap(void **state)
{
	start_gestures();
	person_gesture(&person, places[1], 0.6);
	person_wait(&person, 1);
	person.lead_off[7] = true;
	person_step(&person);
	assert_false(person.controls->available);
	assert_int_equal(person.controls->choice, -1);

	person_relax(&person);
	person_wait(&person, 1);
	person.lead_off[7] = false;
	person_wait(&person, 1);
	person_lose_frames(&person, 30);
	person.disturb = jump;
	person_wait(&person, 1);
	assert_true(person.controls->available);
	assert_int_equal(person.presses->count, 1);
	assert_int_equal(choice_for(places[3], 0.6), 3);
}

static void short_gaps_neither_choose_a_gesture_nor_end_one(void **state)
{
	start_gestures();
	for (int held = 0; held < 2; held++) {
		person_gesture(&person, places[1], 0.6 * held);
		person_wait(&person, 1);
		for (int gap = 0; gap < 30; gap++) {
			person_lose_frames(&person, 1 + gap % 10);
			person_wait(&person, 0.31);
			assert_true(person.controls->available);
			assert_int_equal(person.controls->choice, held ? 1 : -1);
		}
		assert_int_equal(person.presses->count, held);
	}
}

static void learn_intention(const char *method)
{
	_cleanup_(freep) char *text = NULL;
	struct trainer *trainer;

	start(GENERATOR_ALPHA, 128, 8);
	trainer = new_trainer("motor", method, "C3,C4,Cz");
	/* "right" comes first, and must still be the positive side. */
	for (int trial = 1; trial <= 12; trial++) {
		person_intend(&person, -1);
		teach(trainer, NULL, 4);
		person_intend(&person, trial % 2);
		teach(trainer, trial % 2 ? "right" : "left", 8);
	}
	text = finish(trainer);
	trial_expect(report.right >= 11);
	assert_works(use(text, ""));
	assert_string_equal(person.controls[1].name, "x.axis");

	person_intend(&person, -1);
	person_wait(&person, 10);
	for (int side = 0; side < 2; side++) {
		person_intend(&person, side);
		person_wait(&person, 6);
		trial_expect_equal(person.controls[0].choice, side);
		trial_expect_near(person.controls[1].value, 2 * side - 1, 0.5);
	}
}

static void rhythms_give_a_choice_and_an_axis(void **state)
{
	learn_intention("rhythms");
}

static void autoregression_gives_a_choice_and_an_axis(void **state)
{
	learn_intention("autoregressive");
}

static void short_gaps_do_not_spoil_a_training(void **state)
{
	_cleanup_(freep) char *text = NULL;
	struct trainer *trainer;

	start(GENERATOR_ALPHA, 128, 8);
	trainer = new_trainer("motor", NULL, "C3,C4,Cz");
	for (int second = 0; second < 6 * 12; second++) {
		int side = second % 12 < 4 ? -1 : second / 12 % 2;

		person_intend(&person, side);
		person_lose_frames(&person, 1 + second % 6);
		teach(trainer, side < 0 ? NULL : side ? "right" : "left", 1);
	}
	text = finish(trainer);
	assert_int_equal(report.right, 6);
}

static void a_long_rest_does_not_crowd_out_the_gestures(void **state)
{
	_cleanup_(freep) char *text = NULL;
	struct trainer *trainer;

	start(GENERATOR_EMG, 160, 1);
	trainer = new_trainer("gesture", NULL, NULL);
	for (int i = 0; i < 2; i++) {
		person_gesture(&person, 0, 0.5);
		teach(trainer, "fist", 2);
		person_relax(&person);
		teach(trainer, NULL, 650);
	}
	text = finish(trainer);
	assert_int_equal(report.right, 2);
}

static void too_little_to_learn_from_is_refused(void **state)
{
	_cleanup_(trainer_freep) struct trainer *trainer = NULL;
	const struct model *model;

	start(GENERATOR_EMG, 200, 2);
	trainer = new_trainer("gesture", NULL, NULL);
	assert_refused(trainer_finish(trainer, &model, &report, &error), "no labels");
	teach(trainer, "fist", 1);
	assert_refused(trainer_finish(trainer, &model, &report, &error), "signal for \"fist\"");
	person.lead_off[0] = true;
	teach(trainer, "fist", 3);
	assert_refused(trainer_finish(trainer, &model, &report, &error), "detached");
	person.lead_off[0] = false;
	teach(trainer, "fist", 3);
	assert_refused(trainer_finish(trainer, &model, &report, &error), "too little rest");
}

static void a_model_that_does_not_fit_is_refused(void **state)
{
	start(GENERATOR_EMG, 1000, 8);
	assert_refused(use(gesture_model, ""), "trained at 200 samples a second");
	start(GENERATOR_ALPHA, 200, 8);
	assert_refused(use(gesture_model, ""), "Name its 8 Channels");
	assert_refused(use(gesture_model, "Channels=1,2"), "8 channels, not 2");
	assert_works(use(gesture_model, "Channels=1,2,3,4,5,6,7,8"));
	assert_refused(use(gesture_model, "Montage=average"), "trained with Montage");
}

static void a_damaged_model_is_refused_by_its_key(void **state)
{
	static const char *const cases[][3] = {
		{ "format", "\"other\"", "not a model" },
		{ "version", "2", "Update the program" },
		{ "version", "null", "\"version\"" },
		{ "kind", "\"motor\"", "no motor method" },
		{ "rate", "-200", "\"rate\"" },
		{ "labels", "[]", "\"labels\"" },
		{ "labels", "[1]", "\"labels\"" },
		{ "channels", "\"all\"", "\"channels\"" },
		{ "projection", "[[1],[1,2]]", "\"projection\"" },
		{ "projection", "[[1e999]]", "\"projection\"" },
		{ "centres", "[[0]]", "\"centres\"" },
		{ "ring", "[]", "\"ring\"" },
	};

	start(GENERATOR_EMG, 200, 8);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		_json_ json_object *root = json_tokener_parse(gesture_model);

		json_object_object_add(root, cases[i][0], json_tokener_parse(cases[i][1]));
		assert_refused(use(json_compact(root), ""), cases[i][2]);
		assert_contains(error.message, "hand.json");
	}
}

static void a_model_with_any_byte_changed_is_refused_or_runs(void **state)
{
	static const char bytes[] = "[],\"0e-9";
	struct random random = { test_seed(1) };
	size_t refused = 0;

	start(GENERATOR_EMG, 200, 8);
	for (int i = 0; i < 100; i++) {
		_cleanup_(freep) char *text = xstrdup(gesture_model);

		text[random_below(&random, i % 2 ? 300 : strlen(text))] =
			bytes[random_below(&random, strlen(bytes))];
		if (use(text, "") < 0)
			refused++;
		else
			person_wait(&person, 0.5);
	}
	assert_in_range(refused, 30, 99);
}

static int set_up(void **state)
{
	gesture_model = train_gestures(NULL, 200, 8);
	return 0;
}

static int tear_down(void **state)
{
	free(gesture_model);
	person_stop(&person);
	return 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_default_gesture_method_learns),
		/* Measured: 382 of 500. */
		rate_test(the_published_gesture_methods_learn, 13, 30),
		/* Measured: 497 of 500. */
		rate_test(each_gesture_is_one_choice_at_any_effort, 17, 20),
		cmocka_unit_test(a_twitch_or_a_strange_signal_chooses_nothing),
		cmocka_unit_test(an_armband_may_be_put_back_turned_or_upside_down),
		cmocka_unit_test(a_choice_never_latches),
		cmocka_unit_test(a_model_rests_without_a_lead_and_resumes_after_a_gap),
		cmocka_unit_test(short_gaps_neither_choose_a_gesture_nor_end_one),
		cmocka_unit_test(rhythms_give_a_choice_and_an_axis),
		/* Measured: 351 of 500. */
		rate_test(autoregression_gives_a_choice_and_an_axis, 11, 30),
		cmocka_unit_test(short_gaps_do_not_spoil_a_training),
		cmocka_unit_test(a_long_rest_does_not_crowd_out_the_gestures),
		cmocka_unit_test(too_little_to_learn_from_is_refused),
		cmocka_unit_test(a_model_that_does_not_fit_is_refused),
		cmocka_unit_test(a_damaged_model_is_refused_by_its_key),
		cmocka_unit_test(a_model_with_any_byte_changed_is_refused_or_runs),
	};

	return cmocka_run_group_tests_name("trained", tests, set_up, tear_down);
}
