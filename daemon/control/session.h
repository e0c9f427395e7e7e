/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What all modes share, and what they may do. */

#include "control/cursor.h"
#include "control/doings.h"
#include "control/emit.h"
#include "control/loaded.h"
#include "control/mode.h"
#include "control/shortcuts.h"
#include "control/writer.h"

struct session {
	struct control_settings settings;
	const struct language *language;
	struct content *content;
	struct action_sink sink;
	double now;

	struct inputs inputs;
	struct shortcut shortcuts[MAX_SWITCHES];
	struct held_keys held_keys;
	struct cursor cursor;
	struct writer writer;

	struct mode_list offered;
	const struct mode *chosen; /* what menus and rests go back to */
	const struct mode *previous; /* chosen before that, or NULL */
	const struct mode *next; /* takes over when the running mode returns, or NULL */
	bool resting; /* stays set in a menu that was opened from a rest, until it is used */
	bool just_woken; /* for the menu that the waking opens */
	struct doings doings;
	/* The running mode saw the start of the press in progress on each switch. */
	bool seen[MAX_SWITCHES];
	bool disturbed; /* the writer was changed behind the running mode's back */

	struct command last; /* for COMMAND_REPEAT */
	double forget_until;
	int boards_shown;
	char notice[256];
	double notice_until;
};

void session_run(struct session *session, const struct command *command);
/* Whether a cue may name @command. During a password, only those that can be no part of it. */
bool session_may_name(const struct session *session, const struct command *command);

void session_choose(struct session *session, const struct mode *mode);
/* Ends a menu: back to the chosen mode, or to the rest. */
void session_return(struct session *session);
void session_set_resting(struct session *session, bool resting);
/* Lets go of keys, buttons and sticky modifiers. */
void session_release(struct session *session);
void session_notify(struct session *session, const char *text);

/* 1, or more while a slower input stands in. It stretches the lengths of presses. */
double session_slowdown(const struct session *session);
/* Stretches every wait: the slowdown, and the speed that the person chose. */
double session_pace(const struct session *session);
/* The same for ways out, which never get too fast for the person to slow down again. */
double session_safe_pace(const struct session *session);
double session_long_press(const struct session *session);
/* For how long the running mode has seen the main switch down; negative if it is not. */
double session_held(const struct session *session);
/* Sounds the long press's tone, once, as the main switch is held past @seconds. */
void session_mark_long_press(struct session *session, double seconds, double elapsed);
/* How long ago the person meant to stop something that moves, when a press comes now. */
double session_aim_lag(const struct session *session);
/* Pixels a second, for an @effort from 0 to 1 that has lasted @seconds. */
double session_pointer_speed(const struct session *session, double effort, double seconds);
