// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Morse code.
 *
 *   switches   dot           dash            end of letter
 *   1          short press   long press      a pause
 *   2          first         second          a pause
 *   3          first         second          third
 *
 * If a switch is lost, the row above takes over. In the mouse table, a move goes on until the
 * next press.
 */

#include "base/text.h"
#include "control/session.h"

#define DASH_SWITCH 1
#define END_SWITCH 2
#define LONGEST_MOVE 20.0

struct morse {
	/* One more than any code has, so that too many symbols match none. */
	char symbols[MORSE_MAX_SYMBOLS + 2];
	double quiet; /* seconds since the last press */
	bool mouse;
	bool timing; /* the press in progress will be a dot or a dash */
	const struct command *move; /* in progress, or NULL */
	double moved; /* seconds */
};

static const struct morse_code *look_up(const struct morse *morse, const struct session *session,
					const char *more)
{
	const struct content *content = session->content;
	const struct morse_table *table =
		morse->mouse ? &content->morse_mouse : &content->morse_keys;
	size_t length = strlen(morse->symbols);

	for (size_t i = 0; i < table->count; i++) {
		const char *symbols = table->codes[i].symbols;

		if (strncmp(symbols, morse->symbols, length) == 0 && streq(symbols + length, more))
			return &table->codes[i];
	}
	return NULL;
}

static void add_symbol(struct morse *morse, char symbol)
{
	size_t length = strlen(morse->symbols);

	if (length + 1 < sizeof(morse->symbols))
		morse->symbols[length] = symbol;
}

static void end_letter(struct morse *morse, struct session *session)
{
	const struct morse_code *code = look_up(morse, session, "");

	if (!*morse->symbols)
		return;
	memset(morse->symbols, 0, sizeof(morse->symbols));
	if (!code) {
		emit_tone(session->sink, TONE_MISTAKE);
		return;
	}
	if (code->command.type == COMMAND_MOUSE)
		morse->mouse = !morse->mouse;
	if (code->command.type == COMMAND_MOVE)
		morse->move = &code->command;
	morse->moved = 0;
	session_run(session, &code->command);
	if (session->settings.scan.cues == CUES_ALL && session_may_name(session, &code->command))
		EMIT(session->sink, ACTION_CUE, .text = code->label);
}

static double dash_seconds(const struct session *session)
{
	return session->settings.morse.dash * session_slowdown(session);
}

static void morse_press(struct session *session, void *state, const struct press *press)
{
	struct morse *morse = state;

	morse->quiet = 0;
	if (press->edge == PRESS_CANCEL) {
		memset(morse->symbols, 0, sizeof(morse->symbols));
		morse->timing = false;
	} else if (press->edge == PRESS_UP) {
		if (morse->timing && press->index == MAIN_SWITCH)
			add_symbol(morse, press->seconds < dash_seconds(session) ? '.' : '-');
		morse->timing = morse->timing && press->index != MAIN_SWITCH;
	} else if (morse->move) {
		morse->move = NULL;
		cursor_rewind(&session->cursor, MIN(session_aim_lag(session), morse->moved));
	} else if (press->index == END_SWITCH) {
		end_letter(morse, session);
	} else if (press->index == DASH_SWITCH) {
		add_symbol(morse, '-');
	} else if (press->index == MAIN_SWITCH) {
		morse->timing = !inputs_has_spare(&session->inputs, DASH_SWITCH);
		if (!morse->timing)
			add_symbol(morse, '.');
	}
}

static void move(struct morse *morse, struct session *session, double elapsed)
{
	/* It gathers speed slowly, because stopping takes a reaction. */
	double pixels = elapsed * session_pointer_speed(session, 0.5, morse->moved / 3);

	cursor_move(&session->cursor, pixels * direction_x(morse->move->direction),
		    pixels * direction_y(morse->move->direction));
	morse->moved += elapsed;
	if (morse->moved > LONGEST_MOVE * session_pace(session))
		morse->move = NULL;
}

static void morse_step(struct session *session, void *state, double elapsed)
{
	struct morse *morse = state;
	double gap = session->settings.morse.gap * session_pace(session);

	/* A lost input is not a pause: drop the unfinished letter, and stop the pointer. */
	if (!binding_available(inputs_main(&session->inputs))) {
		memset(morse->symbols, 0, sizeof(morse->symbols));
		morse->move = NULL;
	}
	if (morse->move)
		move(morse, session, elapsed);
	if (morse->timing)
		session_mark_long_press(session, dash_seconds(session), elapsed);
	if (inputs_busy(&session->inputs, session->now) || session->seen[DASH_SWITCH])
		return;
	morse->quiet += elapsed;
	if (*morse->symbols && morse->quiet >= gap &&
	    !inputs_has_spare(&session->inputs, END_SWITCH))
		end_letter(morse, session);
}

static const char *label_after(const struct morse *morse, const struct session *session,
			       const char *more)
{
	const struct morse_code *code = look_up(morse, session, more);

	return code && !session->writer.hidden ? code->label : "";
}

static void morse_show(const struct session *session, const void *state, struct view *view)
{
	const struct morse *morse = state;

	view->morse.shown = true;
	view->morse.mouse = morse->mouse;
	view->morse.code = session->writer.hidden ? "" : morse->symbols;
	view->morse.meaning = label_after(morse, session, "");
	view->morse.dot = label_after(morse, session, ".");
	view->morse.dash = label_after(morse, session, "-");
	if (morse->move)
		view->hint = translate(session->language, "Press to stop");
	if (!morse->mouse)
		writer_show(&session->writer, view);
}

const struct mode morse_mode = {
	.name = "morse",
	.title = N_("Morse"),
	.state_size = sizeof(struct morse),
	.press = morse_press,
	.step = morse_step,
	.show = morse_show,
};
