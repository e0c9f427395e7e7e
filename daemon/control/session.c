// SPDX-License-Identifier: GPL-2.0-or-later
#include "control/session.h"

#include <math.h>
#include <xkbcommon/xkbcommon-keysyms.h>

#include "base/text.h"

#define NOTICE_SECONDS 6
#define CONFIRM_SECONDS 10
#define SPEED_FACTOR 1.2
#define SCROLL_NOTCHES 3
/* The pointer starts slowly, so that small moves are possible with any control. */
#define CREEP_SHARE 0.06
#define RAMP_SECONDS 1.5
/* Boards for building sentences have buttons such as "want to". Longer ones are whole phrases. */
#define FRAGMENT_MAX_WORDS 2

double session_slowdown(const struct session *session)
{
	return inputs_on_fallback(&session->inputs) ? session->settings.use.fallback_slowdown : 1;
}

double session_pace(const struct session *session)
{
	return session_slowdown(session) / session->settings.use.speed;
}

double session_safe_pace(const struct session *session)
{
	return MAX(session_pace(session), session_slowdown(session));
}

double session_long_press(const struct session *session)
{
	return session->settings.use.long_press * session_slowdown(session);
}

double session_held(const struct session *session)
{
	return session->seen[MAIN_SWITCH] ? session->now - session->inputs.pressed_at[MAIN_SWITCH] :
					    -1;
}

void session_mark_long_press(struct session *session, double seconds, double elapsed)
{
	double held = session_held(session);

	if (held >= seconds && held - elapsed < seconds)
		emit_tone(session->sink, TONE_LONG);
}

double session_aim_lag(const struct session *session)
{
	return inputs_lag(&session->inputs) + session->settings.pointer.lead;
}

double session_pointer_speed(const struct session *session, double effort, double seconds)
{
	double ramp = MIN(seconds / RAMP_SECONDS / session_slowdown(session), 1);

	return session->settings.pointer.speed / session_pace(session) * effort *
	       (CREEP_SHARE + (1 - CREEP_SHARE) * ramp * ramp);
}

static void show_notice(struct session *session, const char *text)
{
	TEXT_COPY(session->notice, text);
	session->notice_until = session->now + NOTICE_SECONDS;
}

void session_notify(struct session *session, const char *text)
{
	show_notice(session, text);
	EMIT(session->sink, ACTION_NOTICE, .text = text);
}

void session_release(struct session *session)
{
	held_keys_release(&session->held_keys, false);
	session->disturbed = session->disturbed || session->writer.armed || session->writer.locked;
	session->writer.armed = session->writer.locked = 0;
	for (size_t i = 0; i < MAX_SWITCHES; i++)
		session->shortcuts[i].state = SHORTCUT_IDLE;
}

void session_return(struct session *session)
{
	session->next = session->resting ? &rest_mode : session->chosen;
}

void session_choose(struct session *session, const struct mode *mode)
{
	if (mode != session->chosen) {
		session->previous = session->chosen;
		session->chosen = mode;
		writer_resume(&session->writer);
		/* Armed modifiers stay, for a Ctrl+click. */
		held_keys_release(&session->held_keys, false);
	}
	session_return(session);
}

void session_set_resting(struct session *session, bool resting)
{
	session->resting = resting;
	session_release(session);
	session_return(session);
}

static void change_speed(struct session *session, double factor)
{
	double *speed = &session->settings.use.speed;
	char text[sizeof(session->notice)] = "";

	*speed = clamp(round(*speed * factor * 100) / 100, SPEED_LEAST, SPEED_MOST);
	TEXT_APPEND(text, translate(session->language, "Speed %.0f %%"), *speed * 100);
	show_notice(session, text);
	snprintf(text, sizeof(text), "Control.Speed=%g", *speed);
	EMIT(session->sink, ACTION_KEEP_SETTING, .text = text);
}

static void forget_words(struct session *session)
{
	if (session->now >= session->forget_until) {
		session->forget_until = session->now + CONFIRM_SECONDS * session_safe_pace(session);
		session_notify(session, translate(session->language,
						  "Choose it again to erase your words."));
		return;
	}
	session->forget_until = 0;
	predictor_forget(session->content->predictor);
	session_notify(session, translate(session->language, "Your words are erased."));
}

static void use_button(struct session *session, const struct command *command)
{
	struct chord chord = command->chord;

	cursor_arrive(&session->cursor);
	writer_break(&session->writer);
	if (command->type == COMMAND_HOLD || command->type == COMMAND_TOGGLE) {
		held_keys_set(&session->held_keys, chord,
			      !held_keys_has(&session->held_keys, chord));
		return;
	}
	chord.modifiers = writer_take_modifiers(&session->writer);
	held_keys_click(&session->held_keys, chord, command->type == COMMAND_CLICK ? 1 : 2,
			session->now);
}

static void deliver_message(struct session *session, enum action_type how)
{
	const char *message = writer_finish(&session->writer);

	if (!message) {
		emit_tone(session->sink, TONE_MISTAKE);
		return;
	}
	EMIT(session->sink, how, .text = message);
	if (how == ACTION_SAVE_TEXT)
		show_notice(session, translate(session->language, "Saved."));
}

static bool is_fragment(const char *text)
{
	size_t words = 0;
	char word[WORD_SIZE];
	bool ignored;

	if (strpbrk(text, ".?!"))
		return false;
	while (word_next(&text, word, &ignored))
		words++;
	return words <= FRAGMENT_MAX_WORDS;
}

/* On the person's own board, as in the program that it came from, words add up to a sentence. */
static void say(struct session *session, const char *text)
{
	struct writer *writer = &session->writer;

	EMIT(session->sink, ACTION_SPEAK, .text = text);
	if (session->chosen == &board_mode && session->content->own && !writer->hidden &&
	    is_fragment(text))
		writer_add_words(writer, text);
	else
		writer_set_phrase(writer, text);
}

static void toggle_password(struct session *session)
{
	bool hidden = !session->writer.hidden;

	writer_set_hidden(&session->writer, hidden);
	show_notice(session, hidden ? translate(session->language,
						"Typing is hidden until you end the password.") :
				      translate(session->language, "Typing is no longer hidden."));
	if (session->settings.scan.cues == CUES_ALL)
		EMIT(session->sink, ACTION_NOTICE, .text = session->notice);
}

static void remember(struct session *session, const struct command *command)
{
	if (session->writer.hidden || command->type == COMMAND_PASSWORD)
		session->last = (struct command){};
	else if (command->type == COMMAND_TEXT || command->type == COMMAND_DOUBLE_CLICK ||
		 command->type == COMMAND_KEY ||
		 (command_repeats(command) && command->type != COMMAND_FORGET))
		session->last = *command;
}

static bool erases(const struct command *command)
{
	return command->type == COMMAND_DELETE_WORD ||
	       (command->type == COMMAND_KEY && command->chord.code == XKB_KEY_BackSpace);
}

bool session_may_name(const struct session *session, const struct command *command)
{
	switch (command->type) {
	case COMMAND_ALARM:
	case COMMAND_BACK:
	case COMMAND_MENU:
	case COMMAND_MODE:
	case COMMAND_PASSWORD:
	case COMMAND_REST:
	case COMMAND_SAY:
		return true;
	case COMMAND_KEY:
		return !session->writer.hidden || command->chord.code == XKB_KEY_Return;
	default:
		return !session->writer.hidden;
	}
}

void session_run(struct session *session, const struct command *command)
{
	struct writer *writer = &session->writer;

	if (command->type == COMMAND_REPEAT)
		command = &session->last;
	else
		remember(session, command);
	if (erases(command))
		session->doings.routine_at = session->now;

	switch (command->type) {
	case COMMAND_CLICK:
	case COMMAND_DOUBLE_CLICK:
	case COMMAND_HOLD:
	case COMMAND_TOGGLE:
		use_button(session, command);
		break;
	case COMMAND_SCROLL:
		EMIT(session->sink, ACTION_SCROLL,
		     .x = SCROLL_NOTCHES * direction_x(command->direction),
		     .y = SCROLL_NOTCHES * direction_y(command->direction));
		break;
	case COMMAND_KEY:
		writer_key(writer, command->chord);
		break;
	case COMMAND_MODIFIER:
		writer_cycle_modifier(writer, command->chord.modifiers);
		break;
	case COMMAND_TEXT:
		writer_type(writer, command->text);
		break;
	case COMMAND_DELETE_WORD:
		writer_delete_word(writer);
		break;
	case COMMAND_SAY:
		say(session, command->text);
		break;
	case COMMAND_SPEAK:
		deliver_message(session, ACTION_SPEAK);
		break;
	case COMMAND_SAVE:
		deliver_message(session, ACTION_SAVE_TEXT);
		break;
	case COMMAND_CLEAR:
		writer_clear(writer);
		break;
	case COMMAND_PASSWORD:
		toggle_password(session);
		break;
	case COMMAND_SEND:
		writer_break(writer);
		writer->sending = !writer->sending;
		break;
	case COMMAND_FORGET:
		forget_words(session);
		break;
	case COMMAND_MODE:
		session_choose(session, command->mode);
		break;
	case COMMAND_BACK:
		if (session->previous)
			session_choose(session, session->previous);
		else
			session->next = &menu_mode;
		break;
	case COMMAND_MENU:
		session->next = &menu_mode;
		break;
	case COMMAND_BUTTONS:
		session->next = &buttons_mode;
		break;
	case COMMAND_REST:
		session_set_resting(session, true);
		break;
	case COMMAND_ALARM:
		EMIT(session->sink, ACTION_ALARM, .down = true);
		break;
	case COMMAND_FASTER:
		change_speed(session, SPEED_FACTOR);
		break;
	case COMMAND_SLOWER:
		change_speed(session, 1 / SPEED_FACTOR);
		break;
	case COMMAND_NONE:
	case COMMAND_REPEAT:
	/* Their own modes see to these. */
	case COMMAND_MOVE:
	case COMMAND_MOUSE:
	case COMMAND_WORD:
	case COMMAND_LETTER:
	case COMMAND_HOME:
		break;
	}
}
