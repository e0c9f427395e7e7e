// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Virtual devices on this computer. Each declares only what it sends, because udev guesses a
 * device's kind from its codes and libinput ignores what looks like a joystick.
 */
#include <libevdev/libevdev-uinput.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "output/backend.h"
#include "output/keymap.h"

/* evdev throws away what a reader has not yet taken from a device that is removed. */
#define READING_SECONDS 0.1

struct uinput {
	struct backend backend;
	struct libevdev_uinput *devices[DEVICE_COUNT];
	double sent_at;
};

static void enable_range(struct libevdev *evdev, unsigned int type, unsigned int first,
			 unsigned int last)
{
	for (unsigned int code = first; code <= last; code++)
		libevdev_enable_event_code(evdev, type, code, NULL);
}

static void enable_position(struct libevdev *evdev, int least)
{
	struct input_absinfo range = { .minimum = least, .maximum = POSITION_MAX };

	libevdev_enable_event_code(evdev, EV_ABS, ABS_X, &range);
	libevdev_enable_event_code(evdev, EV_ABS, ABS_Y, &range);
}

static void describe(struct libevdev *evdev, enum device device)
{
	libevdev_set_id_bustype(evdev, BUS_VIRTUAL);
	libevdev_set_id_product(evdev, device + 1);
	switch (device) {
	case DEVICE_KEYBOARD:
		libevdev_set_name(evdev, "bioinput keyboard");
		enable_range(evdev, EV_KEY, KEY_ESC, KEYMAP_LAST_KEY);
		break;
	case DEVICE_POINTER:
		libevdev_set_name(evdev, "bioinput pointer");
		enable_range(evdev, EV_KEY, BTN_LEFT, BTN_MIDDLE);
		enable_range(evdev, EV_REL, REL_X, REL_Y);
		libevdev_enable_event_code(evdev, EV_REL, REL_HWHEEL, NULL);
		libevdev_enable_event_code(evdev, EV_REL, REL_WHEEL, NULL);
		break;
	case DEVICE_ABSOLUTE:
		libevdev_set_name(evdev, "bioinput absolute pointer");
		/* Never pressed; it is what makes this a mouse and not a touchscreen. */
		libevdev_enable_event_code(evdev, EV_KEY, BTN_LEFT, NULL);
		enable_position(evdev, 0);
		break;
	default:
		libevdev_set_name(evdev, "bioinput axes");
		/* Never pressed; udev takes nothing with fewer buttons for a joystick. */
		enable_range(evdev, EV_KEY, BTN_TRIGGER, BTN_THUMB);
		enable_position(evdev, -POSITION_MAX);
	}
}

static int explain(int code, struct error *error)
{
	if (code == ENOENT || code == ENODEV)
		return fail(error, code,
			    "/dev/uinput: the kernel offers no virtual input devices. Run "
			    "\"sudo modprobe uinput\".");
	if (code == EACCES || code == EPERM)
		return fail(error, code,
			    "/dev/uinput: permission denied. Install the udev rule "
			    "70-bioinput.rules, run \"sudo udevadm trigger\", and start the daemon "
			    "with \"sudo systemctl start bioinputd\".");
	return fail_file(error, code, "create a device with", "/dev/uinput");
}

static int uinput_send(struct backend *backend, const struct report *report, double now)
{
	struct uinput *uinput = container_of(backend, struct uinput, backend);
	struct libevdev_uinput *device = uinput->devices[report_device(report)];
	struct event events[REPORT_EVENTS_MAX];
	size_t count = report_events(report, events);

	if (!device)
		return 0;
	for (size_t i = 0; i < count; i++) {
		int r = libevdev_uinput_write_event(device, events[i].type, events[i].code,
						    events[i].value);

		if (r < 0)
			return r;
	}
	uinput->sent_at = now;
	return libevdev_uinput_write_event(device, EV_SYN, SYN_REPORT, 0);
}

static void uinput_free(struct backend *backend)
{
	struct uinput *uinput = container_of(backend, struct uinput, backend);
	struct timespec read_by = timespec_from_seconds(uinput->sent_at + READING_SECONDS);

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &read_by, NULL);
	for (size_t i = 0; i < DEVICE_COUNT; i++)
		libevdev_uinput_destroy(uinput->devices[i]);
	free(uinput);
}

int uinput_new(bool axes, struct backend **ret, struct error *error)
{
	struct uinput *uinput = new0(struct uinput, 1);

	uinput->backend = (struct backend){ .send = uinput_send, .free = uinput_free };
	for (enum device device = 0; device < (axes ? DEVICE_COUNT : DEVICE_AXES); device++) {
		struct libevdev *evdev = libevdev_new();
		int r = -ENOMEM;

		if (evdev) {
			describe(evdev, device);
			r = libevdev_uinput_create_from_device(evdev, LIBEVDEV_UINPUT_OPEN_MANAGED,
							       &uinput->devices[device]);
			libevdev_free(evdev);
		}
		if (r < 0) {
			uinput_free(&uinput->backend);
			return explain(-r, error);
		}
	}
	*ret = &uinput->backend;
	return 0;
}
