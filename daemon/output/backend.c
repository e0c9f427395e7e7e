// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/backend.h"

static const struct {
	enum device device;
	unsigned int type, x_code, y_code;
} meanings[] = {
	[REPORT_KEY] = { DEVICE_KEYBOARD, EV_KEY, 0, 0 },
	[REPORT_BUTTON] = { DEVICE_POINTER, EV_KEY, 0, 0 },
	[REPORT_MOVE] = { DEVICE_POINTER, EV_REL, REL_X, REL_Y },
	[REPORT_SCROLL] = { DEVICE_POINTER, EV_REL, REL_HWHEEL, REL_WHEEL },
	[REPORT_POINT] = { DEVICE_ABSOLUTE, EV_ABS, ABS_X, ABS_Y },
	[REPORT_AXES] = { DEVICE_AXES, EV_ABS, ABS_X, ABS_Y },
};

enum device report_device(const struct report *report)
{
	return meanings[report->type].device;
}

const char *device_name(enum device device)
{
	static const char *const names[] = { "keyboard", "pointer", "absolute", "axes" };

	return names[device];
}

size_t report_events(const struct report *report, struct event events[REPORT_EVENTS_MAX])
{
	unsigned int type = meanings[report->type].type;
	size_t count = 0;

	if (type == EV_KEY) {
		events[0] = (struct event){ type, report->x, report->y };
		return 1;
	}
	if (type == EV_ABS || report->x)
		events[count++] = (struct event){ type, meanings[report->type].x_code, report->x };
	if (type == EV_ABS || report->y)
		events[count++] = (struct event){ type, meanings[report->type].y_code, report->y };
	return count;
}
