/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Where events end up: uinput, the USB gadget or a text stream. All speak evdev's codes. */

#include <linux/input-event-codes.h>

#include "base/error.h"

/* Absolute positions run from 0 to this, and game axes from its negative. */
#define POSITION_MAX 32767
/* The most that one report can move or scroll. */
#define MOTION_MAX 127

enum device {
	DEVICE_KEYBOARD,
	DEVICE_POINTER,
	DEVICE_ABSOLUTE,
	DEVICE_AXES,
	DEVICE_COUNT,
};

enum report_type {
	REPORT_KEY, /* @x is the code and @y is 1 or 0 */
	REPORT_BUTTON, /* the same */
	REPORT_MOVE,
	REPORT_SCROLL, /* positive is right and up */
	REPORT_POINT,
	REPORT_AXES,
};

/* What one device says at one moment. */
struct report {
	enum report_type type;
	int x, y;
};

enum link {
	LINK_UP,
	LINK_MISSING,
	LINK_UNPLUGGED,
	LINK_ASLEEP,
};

struct backend {
	/*
	 * Never blocks. -EAGAIN asks for the same report later. For a real device, @now is
	 * clock_seconds().
	 */
	int (*send)(struct backend *backend, const struct report *report, double now);
	/*
	 * Optional, for a backend whose far end comes and goes. Once it has answered other than
	 * LINK_UP it holds nothing, and sees to it that the far end learns so.
	 */
	enum link (*check)(struct backend *backend, double now);
	/* Needed with @check. Asks a far end that is asleep to wake. */
	void (*wake)(struct backend *backend);
	void (*free)(struct backend *backend);
};

int uinput_new(bool axes, struct backend **ret, struct error *error);
/* @folder holds the links that the set-up script makes. */
struct backend *gadget_new(const char *folder);
struct backend *print_new(FILE *stream);

enum device report_device(const struct report *report);
const char *device_name(enum device device);

struct event {
	unsigned int type, code;
	int value;
};

#define REPORT_EVENTS_MAX 2
size_t report_events(const struct report *report, struct event events[REPORT_EVENTS_MAX]);
