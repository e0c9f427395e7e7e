/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "support/user.h"

/* Both correct their mistakes, and are false if they had to give up. */
bool user_send_morse(struct user *user, const char *goal);
/* Clicks a square of @size pixels around @x, @y, in whichever pointing mode is running. */
bool user_click_target(struct user *user, double x, double y, double size);

struct overheard {
	int alarms, warnings;
};

/* Counts what help would hear in the signals of whoever works @rig, from now until the stop. */
int overhear_start(struct rig *rig, uint64_t seed, struct error *error);
struct overheard overhear_stop(void);
