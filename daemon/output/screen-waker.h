/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Keeps this computer's screen awake while presses send no events. X11 and Wayland have no common
 * way but input, so it taps a key that has no symbol, on a device of its own.
 */

#include "output/pacer.h"

/* The least time from any event to a tap. Desktops offer no timeout under 15 s. */
#define WAKER_QUIET_SECONDS 5
/* The same while a key or button is down, since a tap ends a key's repeating. */
#define WAKER_HELD_SECONDS 25

/* It starts zeroed, with no device. Times are clock_seconds(). */
struct screen_waker {
	struct libevdev_uinput *device;
	double wanted_at, tapped_at;
};

/* Where the device cannot be made, the screen is merely left to blank. */
void screen_waker_open(struct screen_waker *waker);
void screen_waker_close(struct screen_waker *waker);

/*
 * Taps if the desktop has had no event since @waker->wanted_at, and returns whether it did. @pacer
 * is what sends the desktop its other events, or NULL.
 */
bool screen_waker_step(struct screen_waker *waker, const struct pacer *pacer, double now);
