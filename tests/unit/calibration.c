// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/test.h"

#include "base/text.h"
#include "calibration/profiles.h"
#include "config/assignments.h"
#include "support/simulated-person.h"
#include "support/trials.h"

#define REACTION_SECONDS 0.4

static struct error error;
static struct person person;
/* What the daemon would have read from the installer's files, and have stored. */
static struct assignments files, tuned;
static struct calibration *calibration;

/* Sets the person's drive for a cue. */
typedef void habit(const struct cue *cue);

static void change_in(struct assignments *list, const char *const *changes,
		      struct settings *settings)
{
	const struct assignments *layers[] = { &files, list, NULL };

	for (; *changes; changes++)
		assert_works(assignments_change(list, *changes, &error));
	assert_works(assignments_resolve(layers, settings, &error));
}

static void change(const char *const *changes)
{
	change_in(&tuned, changes, &person.settings);
}

#define CHANGE(...) change((const char *const[]){ __VA_ARGS__, NULL })

static int stop(void **state)
{
	calibration_free(TAKE_PTR(calibration));
	assignments_clear(&files);
	assignments_clear(&tuned);
	person_stop(&person);
	return 0;
}

static void start(enum generator_kind kind, size_t channels, const char *profile)
{
	stop(NULL);
	person_init(&person, NULL, kind);
	person.body.rate = kind == GENERATOR_ALPHA ? 128 : 250;
	person.body.channels = channels;
	person_start(&person);
	assert_works(assignments_set(&tuned, "General.Profile", profile, &error));
	CHANGE("General.Language=en");
}

static const struct controls *controls(void)
{
	static const struct controls none;

	return person.detectors ? detectors_controls(person.detectors) : &none;
}

static int begin(struct calibration_request request)
{
	_cleanup_(assignments_clear) struct assignments trial = {};
	_cleanup_(changes_clear) struct changes changes = {};
	struct settings with_profile;

	if (request.profile)
		profile_changes(request.profile, &person.settings, &changes, &error);
	assignments_copy(&trial, &tuned);
	change_in(&trial, (const char *const *)changes.items, &with_profile);
	calibration_free(TAKE_PTR(calibration));
	request.with_profile = &with_profile;
	request.settings = &person.settings;
	return calibration_new(&request, &person.format, controls(), &calibration, &error);
}

static const struct calibration_result *follow(habit *behave)
{
	const struct cue *cue = calibration_cue(calibration);
	unsigned int followed = 0;
	double progress = 0;

	do {
		assert_null(calibration_result(calibration));
		assert_true(cue->progress >= progress && cue->text[0]);
		progress = cue->progress;
		if (cue->number != followed &&
		    cue->seconds - cue->seconds_left > REACTION_SECONDS) {
			followed = cue->number;
			person_relax(&person);
			behave(cue);
		}
	} while (!calibration_feed(calibration, person_step(&person), controls()));
	assert_near(cue->progress, 1, 0);
	person_relax(&person);
	return calibration_result(calibration);
}

static void keep(const struct calibration_result *result)
{
	if (!result->good)
		fail_msg("%s", result->text);
	if (result->model)
		assert_works(model_parse(result->model_name, result->model, strlen(result->model),
					 &person.model, &error));
	change((const char *const *)result->changes.items);
	assert_works(person_detect(&person, "", &error));
}

static const struct calibration_result *run(enum exercise exercise, habit *behave)
{
	assert_works(begin((struct calibration_request){ .exercise = exercise }));
	return follow(behave);
}

/* In a rate test, a good result costs only that trial. */
static void assert_bad(const struct calibration_result *result, const char *text)
{
	if (!strstr(result->text, text))
		trial_miss("\"%s\" lacks \"%s\"", result->text, text);
	trial_expect(!result->good && !result->model && !result->changes.items[0]);
}

static void do_nothing(const struct cue *cue)
{
}

/* The first channel is louder, but as loud at rest. */
static void tense(const struct cue *cue)
{
	person.drive.effort[0] = cue->kind == CUE_ACT ? 1 : 0.7;
	person.drive.effort[1] = cue->kind == CUE_ACT ? 0.1 : 0;
	person.drive.effort[2] = cue->kind == CUE_ACT ? 0.5 : 0;
}

static void the_best_channel_is_the_clearest_and_not_the_loudest(void **state)
{
	start(GENERATOR_EMG, 4, "click");
	CHANGE("Input.Channels=1", "Input.Maximum=900");
	person.lead_off[3] = true;
	person_lose_frames(&person, 50);
	keep(run(EXERCISE_CHANNEL, tense));
	assert_string_equal(person.settings.inputs[0].channels, "3");
	assert_near(person.settings.inputs[0].maximum, 0, 0);
	assert_bad(run(EXERCISE_CHANNEL, do_nothing), "did not stand out");
}

static void tense_crossed(const struct cue *cue)
{
	if (cue->kind == CUE_ACT) {
		person.drive.effort[1] = 0.2;
		person.drive.effort[streq(cue->label, "1") ? 2 : 0] = 0.6;
	}
}

static void each_of_several_muscles_gets_its_own_channel(void **state)
{
	start(GENERATOR_EMG, 3, "morse-two");
	keep(run(EXERCISE_CHANNEL, tense_crossed));
	assert_string_equal(person.settings.inputs[0].channels, "3,1");
}

static void tense_fully(const struct cue *cue)
{
	person.drive.effort[0] = cue->kind == CUE_ACT;
}

static void tire(const struct cue *cue)
{
	person.drive.effort[0] = (cue->kind == CUE_ACT) * (1 - cue->progress);
}

static void expect_half_effort_reads_half(const char *profile, size_t axis)
{
	double mean = 0;

	start(GENERATOR_EMG, 1, profile);
	CHANGE("Input.DeadZone=0");
	keep(run(EXERCISE_MAXIMUM, tense_fully));
	person_wait(&person, 4);
	person.drive.effort[0] = 0.5;
	person_wait(&person, 1);
	for (int i = 0; i < 20; i++) {
		person_wait(&person, 0.1);
		mean += person.controls[axis].value / 20;
	}
	trial_expect_near(mean, 0.5, 0.08);
}

/* The detector "level" reads 0.43 on average, which is near the edge of what is allowed. */
static void the_maximum_scales_both_kinds_of_level(void **state)
{
	expect_half_effort_reads_half("steer", 1);
	expect_half_effort_reads_half("level", 0);
	trial_expect_near(person.settings.inputs[0].maximum, 200, 20);
	assert_bad(run(EXERCISE_MAXIMUM, tire), "very different");
}

static void come_off(const struct cue *cue)
{
	person.lead_off[1] = cue->kind == CUE_ACT;
}

static void a_lost_electrode_ends_the_exercise_in_the_persons_language(void **state)
{
	start(GENERATOR_EMG, 2, "click");
	CHANGE("General.Language=es", "Input.Channels=2");
	assert_bad(run(EXERCISE_MAXIMUM, come_off), "no hacen contacto");
	assert_true(person.now < 12);
	person.lead_off[0] = true;
	person.lead_off[1] = true;
	assert_works(begin((struct calibration_request){ .exercise = EXERCISE_CHANNEL }));
	assert_string_equal(calibration_cue(calibration)->text, "No se mueva");
	assert_bad(follow(do_nothing), "Ningún electrodo");
}

static void gesture(const struct cue *cue)
{
	static const char *const names[] = { "left", "right", "up", "down", "click" };

	for (size_t i = 0; i < ARRAY_SIZE(names) && cue->kind == CUE_ACT; i++) {
		if (streq(cue->label, names[i]))
			person_gesture(&person, i, 0.6);
	}
}

static void gesture_without_click(const struct cue *cue)
{
	if (!streq(cue->label, "click"))
		gesture(cue);
}

static void gestures_are_trained_taken_up_and_practised(void **state)
{
	const struct calibration_request request = { .exercise = EXERCISE_GESTURES,
						     .profile = "gestures" };
	const struct calibration_result *result;

	start(GENERATOR_EMG, 5, "click");
	CHANGE("Input.Channels=1", "Input.Press=5");
	person.lead_off[4] = true;
	assert_works(begin(request));
	assert_bad(follow(gesture_without_click), "\"click\" looks like rest");

	assert_works(begin(request));
	result = follow(gesture);
	assert_contains(result->text, "15 of 15");
	assert_string_equal(result->model_name, "gestures");
	keep(result);
	assert_string_equal(person.settings.general.profile, "gestures");
	assert_string_equal(person.controls->labels[4], "click");
	assert_false(detectors_use_channel(person.detectors, 4));

	result = run(EXERCISE_PRACTICE, gesture);
	assert_string_equal(result->text, "Hits: 10 of 10. False presses: 0. It is ready to use.");
}

static void what_cannot_work_is_refused_before_it_starts(void **state)
{
	struct calibration_request request = { .exercise = EXERCISE_GESTURES };

	start(GENERATOR_EMG, 4, "click");
	assert_refused(begin(request), "does not suit input 1");
	request.profile = "gestures";
	request.gestures = "fist, open";
	assert_refused(begin(request), "needs gesture 3");
	request.gestures = "a, b, c, d, A";
	assert_refused(begin(request), "all different");
	request.gestures = "a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p";
	assert_works(begin(request));
	request.gestures = "a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q";
	assert_refused(begin(request), "up to 16");
	request.profile = "nothing";
	assert_refused(begin(request), "no profile");
}

static void training_heeds_what_the_installer_has_set(void **state)
{
	const struct calibration_request request = { .exercise = EXERCISE_GESTURES,
						     .profile = "gestures" };

	start(GENERATOR_EMG, 5, "click");
	assert_works(assignments_add(&files, "Input.Channels=1,2,3,4", &error));
	CHANGE("Input.Channels=5");
	assert_works(begin(request));
	keep(follow(gesture));
	assert_false(detectors_use_channel(person.detectors, 4));

	start(GENERATOR_EMG, 4, "click");
	assert_works(assignments_add(&files, "Input.Channels=1", &error));
	assert_works(begin(request));
	assert_bad(follow(gesture_without_click), "allows only \"1\"");
	assert_works(assignments_add(&files, "Input.Detector=emg", &error));
	assert_refused(begin(request), "may be fixed in");
}

static void intend(const struct cue *cue)
{
	person_intend(&person, cue->kind == CUE_ACT ? streq(cue->label, "right") : -1);
}

static const struct calibration_result *train_intention(habit *behave)
{
	const struct calibration_request request = { .exercise = EXERCISE_INTENTION,
						     .profile = "motor" };

	start(GENERATOR_ALPHA, 7, "click");
	CHANGE("Source.Channels=O1,C3,C4");
	assert_works(begin(request));
	return follow(behave);
}

/* The exercise is designed to let guessing through once in twenty times. */
static void intention_that_is_only_guessing_is_turned_down(void **state)
{
	assert_bad(train_intention(do_nothing), "Guessing could do as well");
}

static void intention_that_beats_guessing_is_kept(void **state)
{
	keep(train_intention(intend));
	assert_true(run(EXERCISE_PRACTICE, intend)->hits >= 5);
}

static void close_eyes(const struct cue *cue)
{
	person.drive.alpha[1] = cue->kind == CUE_ACT;
	person.drive.alpha[2] = cue->kind == CUE_ACT ? 0.2 : 0;
}

static void closing_the_eyes_is_checked_and_practised(void **state)
{
	const struct calibration_result *result;

	start(GENERATOR_ALPHA, 3, "alpha-click");
	assert_bad(run(EXERCISE_EYES, do_nothing), "changed too little");
	result = run(EXERCISE_EYES, close_eyes);
	assert_contains(result->text, "about 10 Hz");
	keep(result);
	assert_string_equal(person.settings.inputs[0].channels, "2");
	result = run(EXERCISE_PRACTICE, close_eyes);
	trial_expect_text(result->text, "Hits: 6 of 6. False presses: 0. It is ready to use.");
}

/* Presses in the first rest, and then sleeps through three cues. */
static void press_badly(const struct cue *cue)
{
	person.drive.effort[0] = cue->kind == CUE_ACT ? cue->number > 7 : cue->number == 2;
}

static void practice_counts_hits_and_false_presses(void **state)
{
	const struct calibration_result *result;

	start(GENERATOR_EMG, 1, "click");
	assert_works(person_detect(&person, "", &error));
	result = run(EXERCISE_PRACTICE, press_badly);
	assert_int_equal(result->asked, 10);
	assert_int_equal(result->hits, 7);
	assert_int_equal(result->false_presses, 1);
	assert_bad(result, "Raise the sensitivity");
}

static void choose(const char *name)
{
	_cleanup_(changes_clear) struct changes changes = {};

	assert_works(profile_changes(name, &person.settings, &changes, &error));
	change((const char *const *)changes.items);
}

static void a_new_way_of_use_keeps_only_the_tuning_that_still_holds(void **state)
{
	start(GENERATOR_EMG, 4, "click");
	CHANGE("Input.Channels=3", "Input.Press=5", "Switch.Control=input1.level",
	       "Control.Mode=morse", "Pointer.Width=800", "Scan.Step=2", "General.Language=es");
	choose("keyboard");
	assert_string_equal(person.settings.inputs[0].channels, "3");
	assert_near(person.settings.control.scan.step, 2, 0);
	assert_string_equal(person.settings.control.use.mode, "keyboard");
	assert_string_equal(person.settings.control.switches[0].control, "");

	choose("alpha-talk");
	assert_string_equal(person.settings.inputs[0].channels, "");
	assert_near(person.settings.inputs[0].press, 0, 0);
	assert_true(person.settings.control.scan.step > 2);
	assert_int_equal(person.settings.control.pointer.width, 800);
	assert_string_equal(language_code(person.settings.general.language), "es");
}

static void every_way_of_use_is_described_and_can_be_set_up(void **state)
{
	static struct profiles english, spanish;

	test_text_file("profiles/own.conf",
		       "\ufeff#Title[es]: Propio\r\n# Title: Own\r\n[Scan]\r\n");
	test_text_file("profiles/broken.conf", "[Scan]\nStep=soon\n");
	profiles_list(LANGUAGE_ENGLISH, &english);
	profiles_list(language_find("es"), &spanish);
	assert_null(profiles_find(&english, "broken"));
	assert_string_equal(english.items[--english.count].title, "Own");
	assert_string_equal(spanish.items[english.count].title, "Propio");
	assert_int_equal(profiles_find(&english, "gestures")->training, EXERCISE_GESTURES);
	assert_int_equal(profiles_find(&english, "motor")->training, EXERCISE_INTENTION);

	start(GENERATOR_EMG, 8, "click");
	for (size_t i = 0; i < english.count; i++) {
		assert_string_not_equal(english.items[i].title, spanish.items[i].title);
		assert_string_not_equal(english.items[i].about, spanish.items[i].about);
		assert_true(profile_places(&english.items[i], language_find("es"))[0]);
		choose(english.items[i].name);
		if (english.items[i].training >= 0)
			continue;
		assert_works(person_detect(&person, "", &error));
		assert_works(begin((struct calibration_request){ .exercise = EXERCISE_PRACTICE }));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_best_channel_is_the_clearest_and_not_the_loudest),
		cmocka_unit_test(each_of_several_muscles_gets_its_own_channel),
		/* Measured: 405 of 500. */
		rate_test(the_maximum_scales_both_kinds_of_level, 9, 20),
		cmocka_unit_test(a_lost_electrode_ends_the_exercise_in_the_persons_language),
		cmocka_unit_test(gestures_are_trained_taken_up_and_practised),
		cmocka_unit_test(what_cannot_work_is_refused_before_it_starts),
		cmocka_unit_test(training_heeds_what_the_installer_has_set),
		/* Measured: 468 of 500. */
		rate_test(intention_that_is_only_guessing_is_turned_down, 13, 20),
		cmocka_unit_test(intention_that_beats_guessing_is_kept),
		/* Measured: 487 of 491. */
		rate_test(closing_the_eyes_is_checked_and_practised, 17, 20),
		cmocka_unit_test(practice_counts_hits_and_false_presses),
		cmocka_unit_test(a_new_way_of_use_keeps_only_the_tuning_that_still_holds),
		cmocka_unit_test(every_way_of_use_is_described_and_can_be_set_up),
	};

	setenv("STATE_DIRECTORY", test_folder(), 1);
	setenv("CONFIGURATION_DIRECTORY", test_folder(), 1);
	return cmocka_run_group_tests_name("calibration", tests, NULL, stop);
}
