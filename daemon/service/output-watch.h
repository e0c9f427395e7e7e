/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Tells the person when the mouse, keyboard, sound or overlay fails. */

#include <stdbool.h>

struct daemon;

/* It starts zeroed. */
struct output_watch {
	double retry_due;
	bool overlay_running, overlay_missed;
	double overlay_since;
};

void output_watch_tick(struct output_watch *watch, struct daemon *daemon, double now);
