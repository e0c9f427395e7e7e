// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs tests/scenarios/; its README gives the language. */

#include <glob.h>
#include <linux/input-event-codes.h>
#include <xkbcommon/xkbcommon.h>

#include "support/test.h"

#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"
#include "content/view-json.h"
#include "control/command.h"
#include "support/user.h"

#define MAX_SCENARIOS 256
#define MAX_SETTINGS 12

struct scenario {
	const char *file;
	int line;
	char *text;
};

static struct {
	const struct scenario *scenario;
	int line;
	const char *settings[MAX_SETTINGS + 1];
	size_t setting_count;
	char profile[64];
	struct rig rig;
	struct user user;
	bool hearing, ignoring_typing;
	char log[1 << 16];
} run;

#define scenario_fail(format, ...) \
	fail_msg("%s:%d: " format, run.scenario->file, run.line, ##__VA_ARGS__)

static void describe_key(const struct action *action, char *text, size_t size)
{
	char name[64] = "";

	modifiers_describe(action->modifiers, text, size);
	if (action->code)
		xkb_keysym_get_name(action->code, name, sizeof(name));
	text_append(text, size, "%s%s", *text && *name ? "+" : "", name);
}

static void log_action(void *context, const struct action *action)
{
	static const char *const names[] = {
		[ACTION_TEXT] = "text",		[ACTION_SPEAK] = "speak",
		[ACTION_CUE] = "cue",		[ACTION_NOTICE] = "notice",
		[ACTION_WARNING] = "warning",	[ACTION_SAVE_TEXT] = "save",
		[ACTION_KEEP_SETTING] = "keep",
	};
	static const char *const buttons[] = { "left", "right", "middle" };
	const char *way = action->down ? "down" : "up";
	char key[128];

	if (!run.hearing && (action->type == ACTION_TONE || action->type == ACTION_CUE))
		return;
	if (run.ignoring_typing && (action->type == ACTION_TEXT || action->type == ACTION_KEY))
		return;
	switch (action->type) {
	case ACTION_BUTTON:
		TEXT_APPEND(run.log, "%s %s\n", buttons[action->code - BTN_LEFT], way);
		break;
	case ACTION_KEY:
		describe_key(action, key, sizeof(key));
		TEXT_APPEND(run.log, "key %s %s\n", key, way);
		break;
	case ACTION_SCROLL:
		TEXT_APPEND(run.log, "scroll %g %g\n", action->x, action->y);
		break;
	case ACTION_AXIS:
		TEXT_APPEND(run.log, "axis %u %g\n", action->code, action->x);
		break;
	case ACTION_TONE:
		TEXT_APPEND(run.log, "tone %g\n", action->x);
		break;
	case ACTION_ALARM:
		TEXT_APPEND(run.log, "alarm %s\n", action->down ? "on" : "off");
		break;
	default:
		if (action->text)
			TEXT_APPEND(run.log, "%s \"%s\"\n", names[action->type], action->text);
	}
}

static void expect_action(const char *wanted)
{
	size_t length = strcspn(run.log, "\n");

	if (length != strlen(wanted) || strncmp(run.log, wanted, length) != 0)
		scenario_fail("expected %s, but got: %.*s", wanted, (int)length, run.log);
	memmove(run.log, run.log + length + 1, strlen(run.log + length));
}

static void expect_no_more(void)
{
	if (*run.log)
		scenario_fail("before this came: %.*s", (int)strcspn(run.log, "\n"), run.log);
}

static void expect_view(char *wanted)
{
	_json_ json_object *view = view_to_json(user_look(&run.user));
	const char *path = strsep(&wanted, " ");
	json_object *part;

	if (json_pointer_get(view, path, &part) < 0)
		scenario_fail("the view has no %s: %s", path, json_compact(view));
	if (!streq(json_compact(part), wanted))
		scenario_fail("%s is %s, not %s", path, json_compact(part), wanted);
}

static void expect_place(char *text)
{
	double x = strtod(text, &text), y = strtod(text, &text), within = strtod(text, &text);

	if (fabs(run.rig.x - x) > within || fabs(run.rig.y - y) > within)
		scenario_fail("the pointer is at %.1f %.1f", run.rig.x, run.rig.y);
}

static void expect_typed(const char *quoted)
{
	_json_ json_object *typed = json_object_new_string(run.rig.typed);

	if (!streq(json_compact(typed), quoted))
		scenario_fail("the window has %s", json_compact(typed));
	run.log[0] = '\0';
}

static const char *control_name(const char *text)
{
	text += strspn(text, " ");
	if (*text && !rig_control(&run.rig, text))
		scenario_fail("there is no control %s", text);
	return *text ? text : rig_switch(&run.rig, 0);
}

static void push(const char *name, double amount, double seconds)
{
	rig_push(&run.rig, control_name(name), amount);
	rig_wait(&run.rig, seconds);
}

static void press(const char *name, double seconds)
{
	push(name, 1, seconds);
	push(name, 0, RIG_TICK);
}

static void send_codes(const char *symbols)
{
	const struct morse_settings *morse = &run.rig.settings.control.morse;

	for (; *symbols; symbols++) {
		if (*symbols != ' ')
			press("", morse->dash * (*symbols == '.' ? 0.5 : 1.5));
		if (*symbols == ' ' || !symbols[1])
			rig_wait(&run.rig, morse->gap + 0.2);
	}
}

static void pick(const char *label)
{
	const struct view_board *board = &user_look(&run.user)->board;
	const char *word = text_after(label, "word:");

	if (!word && user_pick(&run.user, label))
		return;
	for (size_t i = 0; word && i < board->cell_count; i++) {
		if (cell_is_prediction(&board->cells[i]) && streq(board->cells[i].label, word)) {
			while (!user_reach_for(&run.user, &board->cells[i]))
				;
			return;
		}
	}
	scenario_fail("cannot choose %s", label);
}

static bool person_step(const char *verb, char *rest)
{
	char *after;
	double number = strtod(rest, &after);

	if (streq(verb, "wait"))
		rig_wait(&run.rig, number);
	else if (streq(verb, "on") || streq(verb, "off"))
		push(rest, streq(verb, "on"), RIG_TICK);
	else if (streq(verb, "press"))
		press(after, *rest ? number : flawless.press);
	else if (streq(verb, "push"))
		push(after, number, RIG_TICK);
	else if (streq(verb, "code"))
		send_codes(rest);
	else if (streq(verb, "pick"))
		pick(rest);
	else if (streq(verb, "menu"))
		user_open_menu(&run.user);
	else if (streq(verb, "wake"))
		assert_true(user_wake(&run.user));
	else if (streq(verb, "type"))
		assert_true(user_type(&run.user, rest));
	else
		return false;
	return true;
}

static bool detector_step(const char *verb, char *rest)
{
	if (streq(verb, "lose") || streq(verb, "regain")) {
		rig_control(&run.rig, control_name(rest))->available = streq(verb, "regain");
	} else if (streq(verb, "tire")) {
		rig_control(&run.rig, control_name(rest))->tired = true;
	} else if (streq(verb, "delay")) {
		for (size_t i = 0; i < run.rig.controls.count; i++)
			run.rig.controls.items[i].delay = strtod(rest, NULL);
		return true;
	} else {
		return false;
	}
	rig_wait(&run.rig, RIG_TICK);
	return true;
}

static bool daemon_step(const char *verb, char *rest)
{
	struct controller *controller = run.rig.controller;
	struct error error;

	if (streq(verb, "pause") || streq(verb, "resume")) {
		controller_set_paused(controller, streq(verb, "pause"));
	} else if (streq(verb, "mute") || streq(verb, "unmute")) {
		controller_set_muted(controller, streq(verb, "mute"));
	} else if (streq(verb, "mode")) {
		assert_works(controller_set_mode(controller, rest, &error));
	} else if (streq(verb, "attach") || streq(verb, "detach")) {
		assert_works(rig_attach(&run.rig, *verb == 'a', &error));
	} else if (streq(verb, "tune")) {
		const char *name = strsep(&rest, "=");

		assert_works(settings_set(&run.rig.settings, name, rest, &error));
		if (!controller_tune(controller, &run.rig.settings))
			TEXT_APPEND(run.log, "needs a new controller\n");
	} else if (streq(verb, "reload")) {
		struct bookmark bookmark;

		controller_bookmark(controller, &bookmark);
		rig_renew(&run.rig);
		controller_restore(run.rig.controller, &bookmark);
	} else if (streq(verb, "stop")) {
		controller_free(TAKE_PTR(run.rig.controller));
	} else {
		return false;
	}
	return true;
}

static bool set_up(const char *verb, char *rest)
{
	struct error error;

	if (streq(verb, "use")) {
		TEXT_APPEND(run.profile, "General.Profile=%s", rest);
		run.settings[run.setting_count++] = run.profile;
	} else if (streq(verb, "set")) {
		assert_true(run.setting_count < MAX_SETTINGS);
		run.settings[run.setting_count++] = rest;
	} else if (streq(verb, "refused")) {
		assert_refused(rig_start(&run.rig, run.settings, &error), rest);
	} else {
		assert_works(rig_start(&run.rig, run.settings, &error));
		run.rig.listen = log_action;
		user_start(&run.user, &run.rig, &flawless, 0);
		rig_wait(&run.rig, RIG_TICK);
		return false;
	}
	return true;
}

static void run_line(char *rest)
{
	const char *verb = strsep(&rest, " ");

	rest = rest ?: strchr(verb, '\0');
	if (!run.rig.content && set_up(verb, rest))
		return;
	if (streq(verb, ">")) {
		expect_action(rest);
	} else if (streq(verb, "view")) {
		expect_view(rest);
	} else if (streq(verb, "at")) {
		expect_place(rest);
	} else if (streq(verb, "typed")) {
		expect_typed(rest);
	} else if (streq(verb, "ignore")) {
		run.ignoring_typing = run.ignoring_typing || streq(rest, "typing");
		run.log[0] = '\0';
	} else if (streq(verb, "hear")) {
		run.hearing = true;
	} else {
		expect_no_more();
		if (!person_step(verb, rest) && !detector_step(verb, rest) &&
		    !daemon_step(verb, rest))
			scenario_fail("there is no step \"%s\"", verb);
	}
}

static void run_scenario(void **state)
{
	memset(&run, 0, sizeof(run));
	run.scenario = *state;
	/* The shipped words are enough here, and load much faster. */
	run.settings[run.setting_count++] = "Typing.Dictionary=none";
	run.line = run.scenario->line;
	for (char *text = run.scenario->text, *line; (line = strsep(&text, "\n"));) {
		run.line++;
		if (*line && *line != '#')
			run_line(line);
	}
	expect_no_more();
	rig_stop(&run.rig);
	assert_false(run.rig.unbalanced);
	assert_int_equal(run.rig.held_count, 0);
}

static int stop_rig(void **state)
{
	rig_stop(&run.rig);
	return 0;
}

static struct scenario scenarios[MAX_SCENARIOS];
static struct CMUnitTest tests[MAX_SCENARIOS];

/* Cuts @text up in place. */
static size_t add_scenarios(size_t count, const char *file, char *text)
{
	int number = 1;

	for (char *line = text, *end; (end = strchr(line, '\n')); line = end + 1, number++) {
		if (*line != '=')
			continue;
		if (count == MAX_SCENARIOS)
			abort();
		*line = *end = '\0';
		scenarios[count] = (struct scenario){ file, number, end + 1 };
		tests[count] = (struct CMUnitTest){ .name = line + 2,
						    .test_func = run_scenario,
						    .teardown_func = stop_rig,
						    .initial_state = &scenarios[count] };
		count++;
	}
	return count;
}

int main(void)
{
	char *texts[MAX_SCENARIOS];
	size_t count = 0, size;
	struct error error;
	glob_t files;
	int failures;

	setenv("STATE_DIRECTORY", test_folder(), 1);
	setenv("CONFIGURATION_DIRECTORY", test_folder(), 1);
	if (glob("tests/scenarios/*.txt", 0, NULL, &files) != 0)
		return EXIT_FAILURE;
	for (size_t i = 0; i < files.gl_pathc; i++) {
		if (file_read(files.gl_pathv[i], 1 << 20, &texts[i], &size, &error) < 0)
			return EXIT_FAILURE;
		count = add_scenarios(count, files.gl_pathv[i], texts[i]);
	}
	failures = _cmocka_run_group_tests("scenarios", tests, count, NULL, NULL);
	for (size_t i = 0; i < files.gl_pathc; i++)
		free(texts[i]);
	globfree(&files);
	return failures;
}
