/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The actions that settings give to a switch. With only a Press action, it happens as the switch
 * goes down. Otherwise:
 *
 *   Press    __###_______      at the release, or once no second press can come
 *                     ^
 *   Double   __###__###__
 *                   ^
 *   Long     __########__
 *                   ^
 */

#include "control/command.h"
#include "control/inputs.h"

struct session;

struct shortcut {
	struct command press, long_press, double_press;
	enum {
		SHORTCUT_IDLE,
		SHORTCUT_DOWN,
		SHORTCUT_BETWEEN,
		SHORTCUT_HOLDING,
	} state;
	double since;
	struct chord held;
};

int shortcuts_parse(const struct control_settings *settings,
		    struct shortcut shortcuts[MAX_SWITCHES], struct error *error);
void shortcut_press(struct session *session, struct shortcut *shortcut, enum press_edge edge);
void shortcut_step(struct session *session, struct shortcut *shortcut);
