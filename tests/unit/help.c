// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The call for help, from simulated signals through the real detectors to the alarm.
 * tests/bench/help has every kind of call on every profile, and real recordings.
 */
#include "support/test.h"

#include "base/text.h"
#include "control/emit.h"
#include "control/view.h"
#include "support/allocations.h"
#include "support/caller.h"
#include "support/seed.h"

#define TALK "General.Profile=talk"
#define CLICK "General.Profile=click"

static struct error error;

static void start(struct caller *caller, const char *assignments, size_t channels)
{
	caller_start(caller, assignments, GENERATOR_EMG, channels, 1);
	caller_wait(caller, 3);
}

static void press_often(struct caller *caller, size_t index, int presses)
{
	while (presses-- > 0)
		caller_press(caller, index, 0.45, 0.65);
}

static enum alarm_cause cause(const struct caller *caller)
{
	return pipeline_state(caller->appliance.pipeline).alarm;
}

static void a_run_warns_then_calls_and_stops_speaking(void **state)
{
	_caller_ caller = {};
	size_t allocations;
	int said;

	start(&caller, TALK, 1);
	allocations = allocations_so_far();
	press_often(&caller, 0, 10);
	assert_int_equal(caller.appliance.warnings, 1);
	assert_string_equal(pipeline_view(caller.appliance.pipeline)->notice,
			    "Calling for help. Stop to cancel.");
	said = caller.appliance.outputs;
	assert_in_range(said, 1, 10);
	press_often(&caller, 0, 10);
	assert_int_equal(cause(&caller), ALARM_CALL);
	assert_int_equal(caller.appliance.alarms, 1);
	assert_int_equal(caller.appliance.outputs, said);
	assert_true(caller.appliance.alarm_at - caller.appliance.warning_at > 3);
	assert_int_equal(allocations_so_far(), allocations);

	/* Then they can say what is wrong. */
	caller_wait(&caller, 3);
	press_often(&caller, 0, 3);
	assert_true(caller.appliance.outputs > said);
}

static void a_call_types_and_clicks_nothing_more(void **state)
{
	static const char *const profiles[] = { "click", "hold", "keyboard", "morse", "pointer" };

	for (size_t i = 0; i < ARRAY_SIZE(profiles); i++) {
		char settings[64] = "General.Profile=";
		_caller_ caller = {};

		TEXT_APPEND(settings, "%s", profiles[i]);
		start(&caller, settings, 1);
		press_often(&caller, 0, 20);
		caller_wait(&caller, 5);
		assert_int_equal(caller.appliance.alarms, 1);
		assert_int_equal(caller.appliance.outputs_in_alarm, 0);
	}
}

static void a_run_that_has_chosen_help_by_chance_stops_speaking_as_soon(void **state)
{
	_caller_ caller = {};
	int said;

	start(&caller, TALK, 1);
	press_often(&caller, 0, 6);
	EMIT(help_sink(caller.appliance.pipeline->help), ACTION_ALARM, .down = true);
	press_often(&caller, 0, 4);
	said = caller.appliance.outputs;
	press_often(&caller, 0, 10);
	assert_int_equal(caller.appliance.outputs, said);
}

static void stopping_at_the_warning_cancels(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK, 1);
	for (int i = 0; i < 3; i++) {
		press_often(&caller, 0, 12);
		caller_wait(&caller, 2.5);
	}
	assert_int_equal(caller.appliance.warnings, 3);
	caller_press(&caller, 0, 12, 4);
	assert_int_equal(caller.appliance.warnings, 4);
	caller_press(&caller, 0, 0.5, 2);
	assert_int_equal(caller.appliance.alarms, 0);
}

static void someone_who_goes_on_after_a_clearing_calls_again(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK, 1);
	press_often(&caller, 0, 15);
	help_clear_alarm(caller.appliance.pipeline->help);
	press_often(&caller, 0, 15);
	assert_int_equal(cause(&caller), ALARM_CALL);
}

static void for_games_only_the_hold_calls(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK " Help.Run=no", 1);
	press_often(&caller, 0, 40);
	assert_int_equal(caller.appliance.outputs, 40);
	assert_int_equal(caller.appliance.alarms + caller.appliance.warnings, 0);
	caller_press(&caller, 0, 12, 1);
	caller_press(&caller, 0, 0.5, 1);
	assert_int_equal(cause(&caller), ALARM_CALL);
}

static void no_setting_puts_help_out_of_reach(void **state)
{
	static const char *const settings[] = {
		TALK " Control.ShortestRelease=2",
		TALK " Control.ShortestPress=3 Control.DeadTime=5",
		TALK " Input.Method=ratio Control.MenuHold=20",
		TALK " Input.Method=fixed",
		TALK " Input.Press=1000 Input.Sensitivity=1",
		TALK " Control.MenuHold=1 Control.Speed=4",
		TALK " Control.LongPress=10 Morse.Dash=10",
		TALK " Sound.Enabled=no Scan.Cues=none",
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(settings); i++) {
		_caller_ caller = {};

		start(&caller, settings[i / 2], 1);
		if (i % 2)
			caller_press(&caller, 0, 12, 1);
		press_often(&caller, 0, i % 2 ? 1 : 15);
		if (cause(&caller) != ALARM_CALL)
			fail_msg("no %s with %s", i % 2 ? "hold" : "run", settings[i / 2]);
	}
}

static void a_call_goes_on_through_a_reload(void **state)
{
	_caller_ caller = {};

	start(&caller, TALK, 1);
	press_often(&caller, 0, 7);
	assert_works(appliance_configure(&caller.appliance, CLICK " Input.Method=ratio", &error));
	press_often(&caller, 0, 8);
	assert_int_equal(cause(&caller), ALARM_CALL);
	assert_works(appliance_configure(&caller.appliance, TALK, &error));
	assert_int_equal(cause(&caller), ALARM_CALL);
}

static void the_way_through_the_menu_calls_once(void **state)
{
	_caller_ caller = {};

	start(&caller, TALK, 1);
	caller_press(&caller, 0, 7.2, 0.9);
	caller_press(&caller, 0, 0.5, 3);
	assert_int_equal(caller.appliance.alarms, 1);
	assert_int_equal(caller.appliance.warnings, 0);
}

static void another_choice_in_the_menu_does_not_call(void **state)
{
	_caller_ caller = {};

	start(&caller, TALK, 1);
	caller_press(&caller, 0, 7.2, 3.1);
	caller_press(&caller, 0, 0.5, 3);
	assert_string_equal(pipeline_state(caller.appliance.pipeline).mode, "keyboard");
	assert_int_equal(caller.appliance.alarms + caller.appliance.warnings, 0);
}

static void stepping_with_one_muscle_and_choosing_with_another_is_work(void **state)
{
	_caller_ caller = {};

	start(&caller, "General.Profile=step-scan", 2);
	caller.person.leak = 0.2;
	for (int i = 0; i < 4; i++) {
		press_often(&caller, 1, i % 2 ? 8 : 2);
		press_often(&caller, 0, 1);
	}
	caller_wait(&caller, 3);
	/* Through the menu, to Back. */
	caller_press(&caller, 0, 7.2, 0.8);
	press_often(&caller, 1, 1);
	press_often(&caller, 0, 1);
	caller_wait(&caller, 3);
	assert_int_equal(caller.appliance.alarms + caller.appliance.warnings, 0);
}

static void stepping_along_a_row_is_work_and_round_and_round_is_a_call(void **state)
{
	_caller_ caller = {};

	start(&caller, "General.Profile=step-scan", 2);
	press_often(&caller, 1, 2);
	press_often(&caller, 0, 1);
	press_often(&caller, 1, 13);
	assert_int_equal(caller.appliance.alarms + caller.appliance.warnings, 0);
	press_often(&caller, 1, 8);
	assert_int_equal(cause(&caller), ALARM_CALL);
}

static void double_clicks_are_work(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK, 1);
	for (int i = 0; i < 15; i++) {
		caller_press(&caller, 0, 0.3, 0.45);
		caller_press(&caller, 0, 0.3, 1.5);
	}
	assert_int_equal(caller.appliance.alarms + caller.appliance.warnings, 0);
}

static void a_loose_lead_beside_the_muscle_is_no_call_in_hum(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK, 2);
	caller.person.hum_uv = 2000;
	caller.person.hum_hz = 50;
	caller_wait(&caller, 5);
	press_often(&caller, 0, 3);
	/* Each change restarts the filters of both channels. */
	for (int i = 0; i < 40; i++) {
		caller.person.lead_off[1] = i % 2;
		caller_wait(&caller, i % 2 ? 0.7 : 1.1);
	}
	assert_int_equal(caller.appliance.alarms + caller.appliance.warnings, 0);
}

static void lose_lead(struct caller *caller, size_t channel, double off, double on)
{
	caller->person.lead_off[channel] = true;
	caller_wait(caller, off);
	caller->person.lead_off[channel] = on == 0;
	caller_wait(caller, on);
}

static void a_lost_input_calls_once_for_each_loss(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK, 1);
	lose_lead(&caller, 0, 58, 10);
	assert_int_equal(cause(&caller), ALARM_NONE);
	lose_lead(&caller, 0, 61, 0);
	assert_int_equal(cause(&caller), ALARM_LOST_INPUT);
	help_clear_alarm(caller.appliance.pipeline->help);
	lose_lead(&caller, 0, 100, 10);
	assert_int_equal(cause(&caller), ALARM_NONE);
	lose_lead(&caller, 0, 61, 0);
	assert_int_equal(cause(&caller), ALARM_LOST_INPUT);
}

static void a_lead_that_works_only_in_snatches_is_lost(void **state)
{
	static const double good_seconds[] = { 0.6, 2, 3.7 };

	for (size_t i = 0; i < ARRAY_SIZE(good_seconds); i++) {
		_caller_ caller = {};

		start(&caller, CLICK, 1);
		for (int round = 0; round < 19; round++)
			lose_lead(&caller, 0, 4 - good_seconds[i], good_seconds[i]);
		assert_int_equal(cause(&caller),
				 good_seconds[i] < 3 ? ALARM_LOST_INPUT : ALARM_NONE);
	}
}

static struct random noise;

static void make_second_channel_noisy(double seconds, double *values)
{
	values[1] += 200 * random_normal(&noise);
}

static void a_dead_muscle_channel_beside_a_noisy_one_is_lost(void **state)
{
	enum {
		AFTER_USE,
		BEFORE_USE,
		FROM_THE_START,
		CASES
	};

	for (int when = 0; when < CASES; when++) {
		_caller_ caller = {};

		noise.state = test_seed(when);
		caller_start(&caller, CLICK, GENERATOR_EMG, 2, 1);
		caller.person.disturb = make_second_channel_noisy;
		caller_wait(&caller, when == FROM_THE_START ? 0 : 5);
		press_often(&caller, 0, when == AFTER_USE ? 4 : 0);
		lose_lead(&caller, 0, 55, 0);
		assert_false(pipeline_state(caller.appliance.pipeline).has_input);
		assert_contains(caller.appliance.last_notice, "The input is lost");
		assert_int_equal(cause(&caller), ALARM_NONE);
		caller_wait(&caller, 10);
		assert_int_equal(cause(&caller), ALARM_LOST_INPUT);
	}
}

static void channels_that_were_never_used_may_be_dead(void **state)
{
	_caller_ caller = {};

	caller_start(&caller, CLICK, GENERATOR_EMG, 3, 1);
	lose_lead(&caller, 2, 70, 0);
	press_often(&caller, 0, 2);
	lose_lead(&caller, 1, 70, 0);
	assert_true(pipeline_state(caller.appliance.pipeline).has_input);
	assert_int_equal(caller.appliance.alarms, 0);
}

static void electrodes_may_move_to_another_channel(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK, 2);
	press_often(&caller, 0, 9);
	lose_lead(&caller, 0, 10, 0);
	press_often(&caller, 1, 3);
	caller_wait(&caller, 70);
	assert_int_equal(cause(&caller), ALARM_NONE);
}

static void a_wash_is_excused_for_its_time_and_no_longer(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK " General.AlarmAfter=10", 1);
	help_electrodes_off(caller.appliance.pipeline->help, 40);
	lose_lead(&caller, 0, 39, 0);
	assert_int_equal(cause(&caller), ALARM_NONE);
	caller_wait(&caller, 2);
	assert_int_equal(cause(&caller), ALARM_LOST_INPUT);

	/* Saying so late stops the alarm. Putting them back ends the excuse. */
	help_electrodes_off(caller.appliance.pipeline->help, 600);
	assert_int_equal(cause(&caller), ALARM_NONE);
	lose_lead(&caller, 0, 5, 25);
	lose_lead(&caller, 0, 11, 0);
	assert_int_equal(cause(&caller), ALARM_LOST_INPUT);
}

static void a_call_is_heard_during_a_wash(void **state)
{
	_caller_ caller = {};

	start(&caller, CLICK, 1);
	help_electrodes_off(caller.appliance.pipeline->help, 600);
	press_often(&caller, 0, 15);
	help_electrodes_off(caller.appliance.pipeline->help, 600);
	assert_int_equal(cause(&caller), ALARM_CALL);
}

static void set_up_puts_off_the_lost_input_alarm_and_a_crash_does_not(void **state)
{
	_caller_ caller = {};
	struct pipeline *pipeline;

	start(&caller, CLICK " General.AlarmAfter=5", 1);
	pipeline = caller.appliance.pipeline;
	pipeline_set_muted(pipeline, true);
	lose_lead(&caller, 0, 20, 10);
	pipeline_set_muted(pipeline, false);
	assert_int_equal(cause(&caller), ALARM_NONE);
	help_set_surroundings(pipeline->help, (struct help_surroundings){ .cut_off = true });
	caller_wait(&caller, 6);
	assert_int_equal(cause(&caller), ALARM_LOST_INPUT);
}

static void a_test_ends_by_itself_and_never_ends_a_call(void **state)
{
	_caller_ caller = {};
	struct help *help;

	start(&caller, CLICK, 1);
	help = caller.appliance.pipeline->help;
	help_raise_alarm(help, ALARM_TEST);
	caller_wait(&caller, 14);
	assert_string_equal(pipeline_view(caller.appliance.pipeline)->alarm_cause, "test");
	caller_wait(&caller, 2);
	assert_int_equal(cause(&caller), ALARM_NONE);

	help_raise_alarm(help, ALARM_TEST);
	help_raise_alarm(help, ALARM_CALL);
	help_raise_alarm(help, ALARM_TEST);
	caller_wait(&caller, 20);
	assert_int_equal(cause(&caller), ALARM_CALL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_run_warns_then_calls_and_stops_speaking),
		cmocka_unit_test(a_call_types_and_clicks_nothing_more),
		cmocka_unit_test(a_run_that_has_chosen_help_by_chance_stops_speaking_as_soon),
		cmocka_unit_test(stopping_at_the_warning_cancels),
		cmocka_unit_test(someone_who_goes_on_after_a_clearing_calls_again),
		cmocka_unit_test(for_games_only_the_hold_calls),
		cmocka_unit_test(no_setting_puts_help_out_of_reach),
		cmocka_unit_test(a_call_goes_on_through_a_reload),
		cmocka_unit_test(the_way_through_the_menu_calls_once),
		cmocka_unit_test(another_choice_in_the_menu_does_not_call),
		cmocka_unit_test(stepping_with_one_muscle_and_choosing_with_another_is_work),
		cmocka_unit_test(stepping_along_a_row_is_work_and_round_and_round_is_a_call),
		cmocka_unit_test(double_clicks_are_work),
		cmocka_unit_test(a_loose_lead_beside_the_muscle_is_no_call_in_hum),
		cmocka_unit_test(a_lost_input_calls_once_for_each_loss),
		cmocka_unit_test(a_lead_that_works_only_in_snatches_is_lost),
		cmocka_unit_test(a_dead_muscle_channel_beside_a_noisy_one_is_lost),
		cmocka_unit_test(channels_that_were_never_used_may_be_dead),
		cmocka_unit_test(electrodes_may_move_to_another_channel),
		cmocka_unit_test(a_wash_is_excused_for_its_time_and_no_longer),
		cmocka_unit_test(a_call_is_heard_during_a_wash),
		cmocka_unit_test(set_up_puts_off_the_lost_input_alarm_and_a_crash_does_not),
		cmocka_unit_test(a_test_ends_by_itself_and_never_ends_a_call),
	};

	setenv("STATE_DIRECTORY", test_folder(), true);
	setenv("CONFIGURATION_DIRECTORY", test_folder(), true);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
