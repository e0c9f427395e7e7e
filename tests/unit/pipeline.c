// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/seed.h"
#include "support/test.h"

#include <glob.h>

#include "config/assignments.h"
#include "control/view.h"
#include "pipeline/pipeline.h"
#include "recording/recording.h"
#include "support/allocations.h"

static struct error error;
static size_t allocations, actions;
static int buttons_down;

static void perform(void *context, const struct action *action)
{
	actions++;
	if (action->type == ACTION_BUTTON)
		buttons_down += action->down ? 1 : -1;
}

static struct settings resolve(const char *profile, const char *change)
{
	_cleanup_(assignments_clear) struct assignments list = {};
	struct settings settings;

	assert_works(assignments_set(&list, "General.Profile", profile, &error));
	if (change)
		assert_works(assignments_add(&list, change, &error));
	assert_works(assignments_resolve((const struct assignments *[]){ &list, NULL }, &settings,
					 &error));
	return settings;
}

static int configure(struct pipeline *pipeline, const char *profile, const char *change)
{
	struct settings settings = resolve(profile, change);

	return pipeline_configure(pipeline, &settings, false, &error);
}

/* Of every 501 frames, the first @gap are lost. */
static void play_with_gaps(struct pipeline *pipeline, struct recording *recording, double seconds,
			   uint32_t gap)
{
	struct frame frame;
	uint32_t lost = 0;

	while (pipeline->now < seconds && recording_read(recording, &frame, &error) > 0) {
		size_t before = allocations_so_far();

		if (frame.index % 501 < gap) {
			lost++;
			continue;
		}
		frame.lost = lost;
		lost = 0;
		pipeline_process(pipeline, &frame);
		allocations += allocations_so_far() - before;
	}
}

static void play_until(struct pipeline *pipeline, struct recording *recording, double seconds)
{
	play_with_gaps(pipeline, recording, seconds, 0);
}

/* Leaves it in the middle of the first contraction. */
static struct pipeline *start_holding(struct recording **recording)
{
	struct pipeline *pipeline = pipeline_new(NULL, (struct action_sink){ .perform = perform });

	buttons_down = 0;
	assert_works(recording_open(test_generator(1, "channels=2"), NULL, recording, &error));
	assert_works(configure(pipeline, "hold", "Input.Channels=1"));
	assert_works(pipeline_start(pipeline, recording_format(*recording), &error));
	play_until(pipeline, *recording, 3.5);
	assert_int_equal(buttons_down, 1);
	return pipeline;
}

static void a_refused_change_leaves_a_drag_alone(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	_cleanup_(pipeline_freep) struct pipeline *pipeline = start_holding(&recording);

	assert_refused(configure(pipeline, "click", "Input.Channels=3"), "no channel");
	assert_refused(configure(pipeline, "hold", "Input.Name=other"), "input1");
	play_until(pipeline, recording, 3.7);
	assert_int_equal(buttons_down, 1);
	play_until(pipeline, recording, 5);
	assert_int_equal(buttons_down, 0);
}

static void a_change_of_input_lets_go(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	_cleanup_(pipeline_freep) struct pipeline *pipeline = start_holding(&recording);

	assert_works(configure(pipeline, "hold", "Input.Channels=2"));
	play_until(pipeline, recording, 3.6);
	assert_int_equal(buttons_down, 0);
}

static void a_latched_drag_outlasts_short_gaps_and_not_long_ones(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	_cleanup_(pipeline_freep) struct pipeline *pipeline = start_holding(&recording);

	assert_works(configure(pipeline, "hold", "Switch.Press=drag"));
	play_until(pipeline, recording, 7.5);
	assert_int_equal(buttons_down, 1);
	play_with_gaps(pipeline, recording, 8.8, 50);
	assert_int_equal(buttons_down, 1);
	play_with_gaps(pipeline, recording, 9.8, 51);
	assert_int_equal(buttons_down, 0);
}

static void muting_lets_go_and_holds_through_a_change(void **state)
{
	_cleanup_(recording_closep) struct recording *recording = NULL;
	_cleanup_(pipeline_freep) struct pipeline *pipeline = start_holding(&recording);

	pipeline_set_muted(pipeline, true);
	play_until(pipeline, recording, 3.6);
	assert_int_equal(buttons_down, 0);
	assert_works(configure(pipeline, "hold", NULL));
	play_until(pipeline, recording, 6.5);
	assert_int_equal(buttons_down, 0);
	play_until(pipeline, recording, 8);
	pipeline_set_muted(pipeline, false);
	play_until(pipeline, recording, 9.5);
	assert_int_equal(buttons_down, 1);
}

/* Scenarios make their controls up, so only this shows that the real ones outlive each other. */
static void the_fallback_takes_over_when_the_first_lead_comes_off(void **state)
{
	static const char *const profiles[] = { "face-mouse", "morse-two", "morse-three",
						"muscle-and-alpha", "step-scan" };
	static const bool lead_off[MAX_CHANNELS] = { true };

	for (size_t i = 0; i < ARRAY_SIZE(profiles); i++) {
		_cleanup_(pipeline_freep) struct pipeline *pipeline =
			pipeline_new(NULL, (struct action_sink){ .perform = perform });
		_cleanup_(recording_closep) struct recording *recording = NULL;
		struct frame frame;

		assert_works(configure(pipeline, profiles[i], "Typing.Dictionary=none"));
		assert_works(recording_open(test_generator(1, "kind=rest,rate=250"), NULL,
					    &recording, &error));
		assert_works(pipeline_start(pipeline, recording_format(recording), &error));
		play_until(pipeline, recording, 8);
		while (pipeline->now < 10 && recording_read(recording, &frame, &error) > 0) {
			frame.lead_off = lead_off;
			pipeline_process(pipeline, &frame);
		}
		if (!controller_view(pipeline->controller)->meter.fallback)
			fail_msg("%s has no fallback", profiles[i]);
	}
}

static void without_its_model_the_motor_profile_points_with_the_eyes(void **state)
{
	_cleanup_(pipeline_freep) struct pipeline *pipeline =
		pipeline_new(NULL, (struct action_sink){ .perform = perform });
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct settings settings = resolve("motor", "Input.Model=/nonexistent.json");
	struct file_faults faults = { .accept_new = true };

	settings.control.typing.predict = false;
	assert_refused(pipeline_configure(pipeline, &settings, true, &error), "nonexistent.json");
	assert_works(pipeline_configure_despite(pipeline, &settings, true, &faults, &error));
	assert_contains(faults.of[FILE_MODEL].message, "nonexistent.json");
	assert_works(recording_open(test_generator(1, "kind=rest,channels=3,rate=250,seconds=60"),
				    NULL, &recording, &error));
	assert_works(pipeline_start(pipeline, recording_format(recording), &error));
	play_until(pipeline, recording, 55);
	assert_string_equal(pipeline_state(pipeline).input_health, "partly lost");
	assert_string_equal(pipeline_state(pipeline).mode, "pointer");
}

static void no_profile_allocates_from_frame_to_action(void **state)
{
	_cleanup_(globfree) glob_t profiles = {};
	size_t tried = 0;

#ifndef __SANITIZE_ADDRESS__
	skip();
#endif
	assert_int_equal(glob("daemon/data/profiles/*.conf", 0, NULL, &profiles), 0);
	actions = 0;

	for (size_t i = 0; i < profiles.gl_pathc; i++) {
		_cleanup_(pipeline_freep) struct pipeline *pipeline =
			pipeline_new(NULL, (struct action_sink){ .perform = perform });
		_cleanup_(recording_closep) struct recording *recording = NULL;

		/* Some need a trained model. */
		if (configure(pipeline, profiles.gl_pathv[i], NULL) == -ENOENT)
			continue;
		for (int eeg = 0; eeg < 2 && !pipeline->detectors; eeg++) {
			recording_close(recording);
			assert_works(
				recording_open(test_generator(1, eeg ? "kind=alpha" : "rate=250"),
					       NULL, &recording, &error));
			pipeline_start(pipeline, recording_format(recording), &error);
		}
		if (!pipeline->detectors)
			fail_msg("%s: %s", profiles.gl_pathv[i], error.message);
		allocations = 0;
		play_with_gaps(pipeline, recording, 19, 2);
		if (allocations)
			fail_msg("%s allocates", profiles.gl_pathv[i]);
		tried++;
	}
	assert_true(tried >= 2 && actions > 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_refused_change_leaves_a_drag_alone),
		cmocka_unit_test(a_change_of_input_lets_go),
		cmocka_unit_test(a_latched_drag_outlasts_short_gaps_and_not_long_ones),
		cmocka_unit_test(muting_lets_go_and_holds_through_a_change),
		cmocka_unit_test(the_fallback_takes_over_when_the_first_lead_comes_off),
		cmocka_unit_test(without_its_model_the_motor_profile_points_with_the_eyes),
		cmocka_unit_test(no_profile_allocates_from_frame_to_action),
	};

	return cmocka_run_group_tests_name("pipeline", tests, NULL, NULL);
}
