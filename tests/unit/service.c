// SPDX-License-Identifier: GPL-2.0-or-later
/* The parts of the service that are handed the time. service-threads.c has the others. */
#include "support/test.h"

#include "base/text.h"
#include "config/assignments.h"
#include "control/view.h"
#include "recording/recording.h"
#include "service/restart-memory.h"
#include "service/view-signals.h"
#include "support/allocations.h"
#include "support/seed.h"

#define TICKS_A_SECOND 30

static struct error error;

static void ignore_action(void *context, const struct action *action)
{
}

static struct pipeline *start_pipeline(const char *profile)
{
	struct pipeline *pipeline =
		pipeline_new(NULL, (struct action_sink){ .perform = ignore_action });
	_cleanup_(assignments_clear) struct assignments list = {};
	struct settings settings;

	assert_works(assignments_set(&list, "General.Profile", profile, &error));
	assert_works(assignments_add(&list, "Typing.Dictionary=none", &error));
	assert_works(assignments_resolve((const struct assignments *[]){ &list, NULL }, &settings,
					 &error));
	assert_works(pipeline_configure(pipeline, &settings, true, &error));
	return pipeline;
}

static void restart(bool crashed, const char *mode)
{
	_cleanup_(pipeline_freep) struct pipeline *pipeline = start_pipeline("talk");
	struct restart_memory *memory = restart_memory_open(0);

	assert_int_equal(restart_memory_restore(memory, pipeline, 0), crashed);
	assert_string_equal(pipeline_state(pipeline).mode, mode);
	assert_true(pipeline_state(pipeline).alarm && pipeline_state(pipeline).paused);
	restart_memory_update(memory, pipeline, 0);
	restart_memory_close(memory);
}

static void the_alarm_and_a_rest_outlive_release_0_1_1(void **state)
{
	const struct {
		int version;
		double input_seen_at;
		bool stopped_in_order, alarm_spent, alarm, paused;
		char mode[32];
	} crashed = { 2, 0, false, false, true, true, "keyboard" };

	test_file("vigil", &crashed, sizeof(crashed));
	restart(true, "keyboard");
	restart(false, "keyboard");
}

static void a_torn_bookmark_or_a_later_releases_does_no_harm(void **state)
{
	for (int version = BOOKMARK_VERSION; version <= BOOKMARK_VERSION + 1; version++) {
		_cleanup_(pipeline_freep) struct pipeline *pipeline = start_pipeline("keyboard");
		struct restart_memory *memory = restart_memory_open(0);
		const struct view *view;

		restart_memory_update(memory, pipeline, 0);
		memset(&memory->bookmark, 0xe9, sizeof(memory->bookmark));
		memory->bookmark.writer.hidden = false;
		memory->bookmark_version = version;
		memory->stopped_in_order = false;
		restart_memory_restore(memory, pipeline, 0);
		restart_memory_close(memory);

		view = pipeline_view(pipeline);
		assert_string_equal(view->mode, "keyboard");
		assert_true(utf8_is_valid(view->text.typed));
		assert_int_equal(*view->text.typed != '\0', version == BOOKMARK_VERSION);
	}
}

/* What the two signals have told a display. */
struct display {
	struct view_signals signals;
	int views, meters, idle_ticks, press_ticks;
	double level;
};

static double level_in(const char *text)
{
	_json_ json_object *view = json_tokener_parse(text);

	return json_number(json_member(view, "meter", json_type_object), "level", 0);
}

static void tick(struct display *display, struct pipeline *pipeline)
{
	const struct view *view = pipeline_view(pipeline);
	double level = view_meter_marks(view).level;
	size_t allocations = allocations_so_far();
	struct view_news news = view_signals_update(&display->signals, view, pipeline->now);

	display->idle_ticks += allocations_so_far() == allocations && !news.view;
	display->views += news.view != NULL;
	display->meters += news.meter != NULL;
	if (news.meter)
		display->level = news.meter->level;
	if (news.view) {
		_json_ json_object *fresh = view_to_json(view);

		assert_string_equal(news.view, json_compact(fresh));
		assert_near(display->level, level, 0);
	}
	if (level >= 0.5) {
		display->press_ticks++;
		assert_near(level_in(display->signals.text.json), level, 1e-9);
		assert_near(display->level, level, 0);
	}
}

/* Counts from @from seconds on, when the detector has settled. */
static struct display watch(const char *profile, const char *signal, double from, double until)
{
	_cleanup_(pipeline_freep) struct pipeline *pipeline = start_pipeline(profile);
	_cleanup_(recording_closep) struct recording *recording = NULL;
	struct display display = {};
	char keys[100] = "";
	struct frame frame;

	TEXT_APPEND(keys, "%s,seconds=%g", signal, until);
	assert_works(recording_open(test_generator(1, keys), NULL, &recording, &error));
	assert_works(pipeline_start(pipeline, recording_format(recording), &error));
	for (double due = from; recording_read(recording, &frame, &error) > 0;) {
		pipeline_process(pipeline, &frame);
		if (pipeline->now < due)
			continue;
		due += 1.0 / TICKS_A_SECOND;
		tick(&display, pipeline);
	}
	view_signals_clear(&display.signals);
	return display;
}

static void at_rest_the_meter_moves_and_the_view_is_seldom_built(void **state)
{
	const int seconds = 20;
	struct display display = watch("click", "kind=rest", 5, 5 + seconds);

	assert_in_range(display.meters, 3 * seconds, 12 * seconds);
	assert_in_range(display.views, seconds / 2, 2 * seconds);
	assert_true(display.idle_ticks >= (TICKS_A_SECOND - 3) * seconds);
}

static void a_display_that_knows_only_the_view_sees_every_step_of_a_press(void **state)
{
	assert_true(watch("keyboard", "kind=emg", 0, 15).press_ticks > TICKS_A_SECOND);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_alarm_and_a_rest_outlive_release_0_1_1),
		cmocka_unit_test(a_torn_bookmark_or_a_later_releases_does_no_harm),
		cmocka_unit_test(at_rest_the_meter_moves_and_the_view_is_seldom_built),
		cmocka_unit_test(a_display_that_knows_only_the_view_sees_every_step_of_a_press),
	};

	setenv("STATE_DIRECTORY", test_folder(), true);
	setenv("CONFIGURATION_DIRECTORY", test_folder(), true);
	setenv("RUNTIME_DIRECTORY", test_folder(), true);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
