// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Random presses, mode changes and faults, in every shipped profile. Afterwards the person must
 * still be able to call for help, rest and wake, and nothing may stay held.
 */

#include <glob.h>

#include "support/test.h"

#include "base/text.h"
#include "content/view-json.h"
#include "support/allocations.h"
#include "support/seed.h"
#include "support/user.h"

#define ROUNDS 2
#define MOVES 100
/* Enough for a loss to be believed, even after new controls were attached. */
#define LOSS_SECONDS 31

static const char *const modes[] = { "click", "pointer",  "steer",   "joystick", "axis",
				     "morse", "keyboard", "phrases", "board" };

static const char *const variations[][5] = {
	{},
	{ "Switch.Press=toggle ctrl+a", "Switch.Long=hold right-button", "Switch.Double=drag",
	  "General.Language=es" },
	{ "Control.ShortestPress=0.1", "Control.ShortestRelease=0.1", "Control.DeadTime=0.15",
	  "Scan.Order=linear" },
	{ "Control.Speed=4", "Control.MenuPresses=4", "Pointer.Follow=yes", "Joystick.Dwell=0.5" },
};

static struct rig rig;

static void check_action(void *context, const struct action *action)
{
	assert_true(isfinite(action->x) && isfinite(action->y));
	if (action->type == ACTION_POINT)
		assert_true(action->x >= 0 && action->x <= 1 && action->y >= 0 && action->y <= 1);
	if (action->text)
		assert_true(utf8_is_valid(action->text));
	/* Only a carer clears the alarm, and this test's carer listens to nothing meanwhile. */
	if (action->type == ACTION_ALARM)
		assert_true(action->down);
}

static void check_view(void)
{
	const struct view *view = rig_view(&rig);
	const struct view_board *board = &view->board;

	assert_true(utf8_is_valid(view->text.typed));
	assert_true(board->rows <= BOARD_MAX_SIDE && board->columns <= BOARD_MAX_SIDE);
	assert_true(board->highlight.row + board->highlight.rows <= board->rows);
	assert_true(board->highlight.column + board->highlight.columns <= board->columns);
	assert_false(rig.unbalanced);
}

static void press_something(struct random *random)
{
	struct control *control = &rig.controls.items[random_below(random, rig.controls.count)];

	control->on = !control->on;
	control->value = control->on ? 2 * random_uniform(random) - 1 : 0;
	control->choice = control->on ? (int)random_below(random, control->label_count) : -1;
}

static void make_a_move(struct user *user, struct random *random)
{
	struct control *control = &rig.controls.items[random_below(random, rig.controls.count)];
	const struct view_board *board = &user_look(user)->board;
	unsigned int dice = random_below(random, 100);
	struct error error;

	if (dice < 40) {
		user_press(user, 0, random_uniform(random) * (dice < 3 ? 12 : 1.5));
	} else if (dice < 50 && board->shown) {
		/* Chance alone seldom gets to a board's far cells. */
		const char *label = board->cells[random_below(random, board->cell_count)].label;

		if (rig.settings.control.scan.step <= 1)
			user_pick(user, label);
	} else if (dice < 75) {
		press_something(random);
	} else if (dice < 85) {
		control->available = dice > 77;
	} else if (dice < 87) {
		control->tired = !control->tired;
	} else if (dice < 92) {
		controller_set_mode(rig.controller, modes[random_below(random, ARRAY_SIZE(modes))],
				    &error);
	} else if (dice < 95) {
		controller_set_paused(rig.controller, dice == 92);
	} else if (dice < 99) {
		assert_works(controller_attach(rig.controller, dice == 95 ? NULL : &rig.controls,
					       &error));
	} else {
		rig.now += 100;
	}
	rig_wait(&rig, pow(random_uniform(random), 3) * 4);
	check_view();
	if (user_look(user)->resting) {
		rig_wait(&rig, 0.2);
		assert_int_equal(rig.held_count, 0);
	}
}

/* With @only_main, the person is left with their one switch. */
static void calm_down(bool only_main, bool nothing)
{
	struct control *main_switch = rig_control(&rig, rig_switch(&rig, 0));
	struct error error;

	for (size_t i = 0; i < rig.controls.count; i++) {
		struct control *control = &rig.controls.items[i];

		rig_push(&rig, control->name, 0);
		control->tired = false;
		control->available = !nothing && (!only_main || control == main_switch);
	}
	assert_works(rig_attach(&rig, true, &error));
	rig_wait(&rig, nothing ? LOSS_SECONDS : 2);
}

static void pick(struct user *user, const char *english)
{
	if (!user_pick(user, translate(rig.settings.general.language, english)))
		fail_msg("cannot choose %s in %s", english, user_look(user)->mode);
	rig_wait(&rig, 0.5);
}

static void check_way_out(struct user *user)
{
	rig.listen = NULL;
	help_clear_alarm(rig.help);
	rig.listen = check_action;

	user_open_menu(user);
	assert_string_equal(user_look(user)->mode, "menu");
	assert_int_equal(rig.held_count, 0);
	pick(user, "Help!");
	assert_true(rig_view(&rig)->alarm);

	user_open_menu(user);
	pick(user, "Rest");
	assert_true(controller_is_paused(rig.controller));
	assert_true(user_wake(user));
	pick(user, "Wake");
	assert_false(controller_is_paused(rig.controller));
}

/* What the daemon publishes remembers the cells, and must never show stale ones. */
static void check_view_text(struct user *user, struct random *random)
{
	_cleanup_(view_text_clear) struct view_text text = {};

	for (int move = 0; move < 20; move++) {
		_json_ json_object *fresh = view_to_json(user_look(user));

		view_text_update(&text, user_look(user), true);
		assert_string_equal(text.json, json_compact(fresh));
		make_a_move(user, random);
	}
}

static void try_profile(const char *path, size_t variation, uint64_t seed)
{
	const char *const *more = variations[variation];
	char profile[200] = "General.Profile=";
	const char *settings[] = {
		profile, "Typing.Dictionary=none", more[0], more[1], more[2], more[3], NULL
	};
	struct random random = { seed };
	struct error error;
	size_t allocations;
	struct user user;

	TEXT_APPEND(profile, "%s", path);
	assert_works(rig_start(&rig, settings, &error));
	rig.listen = check_action;
	user_start(&user, &rig, &flawless, seed);

	allocations = allocations_so_far();
	for (int round = 0; round < ROUNDS; round++) {
		for (int move = 0; move < MOVES; move++)
			make_a_move(&user, &random);
		if (round == 1) {
			calm_down(false, true);
			assert_int_equal(rig.held_count, 0);
			assert_true(rig.axes[0] == 0 && rig.axes[1] == 0);
		}
		calm_down(round % 2, false);
		check_way_out(&user);
	}
	for (int move = 0; move < MOVES; move++)
		make_a_move(&user, &random);
	assert_int_equal(allocations_so_far(), allocations);

	check_view_text(&user, &random);
	rig_stop(&rig);
	assert_int_equal(rig.held_count, 0);
	assert_true(rig.axes[0] == 0 && !rig.unbalanced);
}

static char trying[300];

static void nothing_stays_held_and_there_is_always_a_way_out(void **state)
{
	glob_t profiles;

	assert_int_equal(glob("daemon/data/profiles/*.conf", 0, NULL, &profiles), 0);
	for (size_t i = 0; i < profiles.gl_pathc * ARRAY_SIZE(variations); i++) {
		const char *path = profiles.gl_pathv[i / ARRAY_SIZE(variations)];

		snprintf(trying, sizeof(trying), "%s, variation %zu", path,
			 i % ARRAY_SIZE(variations));
		try_profile(path, i % ARRAY_SIZE(variations), test_seed(i));
	}
	trying[0] = '\0';
	globfree(&profiles);
}

static int say_where(void **state)
{
	if (*trying)
		print_error("# in %s\n", trying);
	return 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(nothing_stays_held_and_there_is_always_a_way_out,
					  say_where),
	};

	setenv("STATE_DIRECTORY", test_folder(), 1);
	setenv("CONFIGURATION_DIRECTORY", test_folder(), 1);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
