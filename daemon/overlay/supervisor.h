/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Nothing restarts what a desktop has autostarted, and the person cannot. So the overlay runs in
 * a child, which is replaced when it dies or freezes: a frozen highlight invites a wrong choice.
 */

/* For @run to return where the compositor has no layer shell. */
#define EXIT_NEEDS_X11 3
#define BEAT_MS 500

/* Returns only if @run does so before its first beat, as when the display has gone for good. */
int supervise(int (*run)(void));
/* In the child, every BEAT_MS for as long as it can draw. */
void supervisor_beat(void);
