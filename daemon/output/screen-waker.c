// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/screen-waker.h"

#include <libevdev/libevdev-uinput.h>

/* XKB gives it no symbol, so it types nothing and is in no shortcut. */
#define WAKING_KEY KEY_UNKNOWN

void screen_waker_open(struct screen_waker *waker)
{
	struct libevdev *evdev = libevdev_new();

	if (!evdev)
		return;
	/* Programs find the person's mouse and keyboard by the "bioinput" in their names. */
	libevdev_set_name(evdev, "Switch activity");
	libevdev_set_id_bustype(evdev, BUS_VIRTUAL);
	libevdev_enable_event_code(evdev, EV_KEY, WAKING_KEY, NULL);
	libevdev_uinput_create_from_device(evdev, LIBEVDEV_UINPUT_OPEN_MANAGED, &waker->device);
	libevdev_free(evdev);
}

void screen_waker_close(struct screen_waker *waker)
{
	libevdev_uinput_destroy(TAKE_PTR(waker->device));
}

static bool is_due(const struct screen_waker *waker, const struct pacer *pacer, double now)
{
	double last_event = waker->tapped_at;

	if (pacer && pacer->count > 0)
		return false;
	for (size_t i = 0; pacer && i < ARRAY_SIZE(pacer->sent_at); i++)
		last_event = MAX(last_event, pacer->sent_at[i]);
	return waker->wanted_at > last_event &&
	       now - last_event >=
		       (pacer && pacer->down_count ? WAKER_HELD_SECONDS : WAKER_QUIET_SECONDS);
}

bool screen_waker_step(struct screen_waker *waker, const struct pacer *pacer, double now)
{
	if (!is_due(waker, pacer, now))
		return false;
	waker->tapped_at = now;
	for (int down = 1; waker->device && down >= 0; down--) {
		libevdev_uinput_write_event(waker->device, EV_KEY, WAKING_KEY, down);
		libevdev_uinput_write_event(waker->device, EV_SYN, SYN_REPORT, 0);
	}
	return true;
}
