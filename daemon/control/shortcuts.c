// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/shortcuts.h"

#include "control/session.h"

static int parse(const char *text, size_t index, const char *key, struct command *command,
		 struct error *error)
{
	int r = command_from_text(*text ? text : "none", PLACE_SWITCH, command, error);

	return r < 0 ? fail_at(error, r, "Switch%.0zu.%s", index ? index + 1 : 0, key) : 0;
}

int shortcuts_parse(const struct control_settings *settings,
		    struct shortcut shortcuts[MAX_SWITCHES], struct error *error)
{
	int r = 0;

	for (size_t i = 0; r >= 0 && i < MAX_SWITCHES; i++) {
		const struct switch_settings *texts = &settings->switches[i];
		const char *press = i == MAIN_SWITCH && !*texts->press ? "click" : texts->press;

		r = parse(press, i, "Press", &shortcuts[i].press, error);
		if (r >= 0)
			r = parse(texts->long_press, i, "Long", &shortcuts[i].long_press, error);
		if (r >= 0)
			r = parse(texts->double_press, i, "Double", &shortcuts[i].double_press,
				  error);
	}
	return r;
}

static void fire(struct session *session, struct shortcut *shortcut, const struct command *command,
		 bool still_down)
{
	shortcut->state = SHORTCUT_IDLE;
	if (session->resting && command->type != COMMAND_ALARM)
		return;
	if (command->type != COMMAND_HOLD) {
		session_run(session, command);
		session->disturbed = true;
	} else if (still_down) {
		shortcut->state = SHORTCUT_HOLDING;
		shortcut->held = command->chord;
		held_keys_set(&session->held_keys, command->chord, true);
	} else if (command->chord.button) {
		held_keys_click(&session->held_keys, command->chord, 1, session->now);
	} else {
		held_keys_tap(&session->held_keys, command->chord);
	}
}

static void wait_in(struct session *session, struct shortcut *shortcut, int state)
{
	shortcut->state = state;
	shortcut->since = session->now;
}

void shortcut_press(struct session *session, struct shortcut *shortcut, enum press_edge edge)
{
	if (edge == PRESS_DOWN) {
		if (shortcut->state == SHORTCUT_BETWEEN)
			fire(session, shortcut, &shortcut->double_press, true);
		else if (shortcut->long_press.type || shortcut->double_press.type)
			wait_in(session, shortcut, SHORTCUT_DOWN);
		else
			fire(session, shortcut, &shortcut->press, true);
	} else if (edge == PRESS_UP && shortcut->state == SHORTCUT_DOWN) {
		if (shortcut->double_press.type)
			wait_in(session, shortcut, SHORTCUT_BETWEEN);
		else
			fire(session, shortcut, &shortcut->press, false);
	} else {
		if (shortcut->state == SHORTCUT_HOLDING)
			held_keys_set(&session->held_keys, shortcut->held, false);
		shortcut->state = SHORTCUT_IDLE;
	}
}

void shortcut_step(struct session *session, struct shortcut *shortcut)
{
	double waited;

	if (shortcut->state == SHORTCUT_IDLE)
		return;
	waited = (session->now - shortcut->since) / session_slowdown(session);
	if (shortcut->state == SHORTCUT_BETWEEN && waited > session->settings.use.double_press) {
		fire(session, shortcut, &shortcut->press, false);
	} else if (shortcut->state == SHORTCUT_DOWN && shortcut->long_press.type &&
		   waited >= session->settings.use.long_press) {
		fire(session, shortcut, &shortcut->long_press, true);
		if (!session->resting)
			emit_tone(session->sink, TONE_LONG);
	}
}
