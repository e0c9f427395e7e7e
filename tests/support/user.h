/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A simulated person at a rig, who knows only what the view shows. */

#include "base/random.h"
#include "support/rig.h"

struct ability {
	double reaction, jitter; /* mean and standard deviation, in seconds */
	double press; /* how long a short press is on */
	double delay; /* the detector's, at the start and at the end of an effort */
	double misses; /* the share of efforts that go undetected */
	double false_presses; /* a minute */
	double reading; /* seconds for each prediction */
	double overlooks; /* the share of right predictions that go unseen */
};

extern const struct ability flawless;

struct user {
	struct rig *rig;
	struct ability ability;
	struct random random;
	int efforts;
	double false_until;
};

void user_start(struct user *user, struct rig *rig, const struct ability *ability, uint64_t seed);
const struct view *user_look(const struct user *user);
void user_wait(struct user *user, double seconds);
void user_react(struct user *user);
/* An effort of @seconds on switch @index, starting now. */
void user_press(struct user *user, size_t index, double seconds);

/* The cell with this label, whatever its case, or NULL. */
const struct view_cell *view_find(const struct view *view, const char *label);
/* One move towards choosing @cell: a press, or a moment's wait. True if it meant to choose it. */
bool user_reach_for(struct user *user, const struct view_cell *cell);
/* False if there is no such cell, or it takes minutes. */
bool user_pick(struct user *user, const char *label);

/* Holds until the tone. */
void user_open_menu(struct user *user);
/* Answers the tones of a rest, until the menu opens. */
bool user_wake(struct user *user);

/* Makes the desktop's text @goal, in any letter case, correcting mistakes. */
bool user_type(struct user *user, const char *goal);
/* How much of @goal is typed, or -1 if there is a mistake in the text. */
int typed_so_far(const struct rig *rig, const char *goal);
