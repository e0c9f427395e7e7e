// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * watch-events [NAME]
 *
 * Prints the events of every input device, present or to come, whose name holds NAME (by default
 * "bioinput"): "SECONDS<TAB>DEVICE<TAB>CODE<TAB>VALUE", on the monotonic clock. When a device
 * goes, the kernel has released its keys, and the line's code is REMOVED.
 */

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/stat.h>

#include "base/clock.h"
#include "base/text.h"

#define MAX_DEVICES 32

static struct libevdev *devices[MAX_DEVICES];
static struct pollfd watched[MAX_DEVICES + 1];

static void print(const struct libevdev *device, double time, const char *code, int value)
{
	const char *name = libevdev_get_name(device);

	printf("%.6f\t%s\t%s\t%d\n", time, text_after(name, "bioinput ") ?: name, code, value);
}

static void forget(int number)
{
	libevdev_free(TAKE_PTR(devices[number]));
	closep(&watched[number].fd);
	watched[number].fd = -1;
}

static void open_new_devices(const char *wanted)
{
	for (int i = 0; i < MAX_DEVICES; i++) {
		char path[32];

		if (devices[i])
			continue;
		snprintf(path, sizeof(path), "/dev/input/event%d", i);
		watched[i] = (struct pollfd){ open(path, O_RDONLY | O_NONBLOCK), POLLIN, 0 };
		if (watched[i].fd >= 0 && libevdev_new_from_fd(watched[i].fd, &devices[i]) == 0 &&
		    strcasestr(libevdev_get_name(devices[i]), wanted))
			libevdev_set_clock_id(devices[i], CLOCK_MONOTONIC);
		else
			forget(i);
	}
}

static void drain(int number)
{
	struct input_event event;
	int r;

	while ((r = libevdev_next_event(devices[number], LIBEVDEV_READ_FLAG_NORMAL, &event)) >= 0) {
		if (event.type != EV_SYN && event.type != EV_MSC)
			print(devices[number],
			      event.input_event_sec + event.input_event_usec * 1e-6,
			      libevdev_event_code_get_name(event.type, event.code), event.value);
	}
	if (r != -EAGAIN) {
		print(devices[number], clock_seconds(), "REMOVED", 0);
		forget(number);
	}
}

int main(int argc, char **argv)
{
	int changes = inotify_init1(IN_NONBLOCK);
	char ignored[4096];

	setlinebuf(stdout);
	mkdir("/dev/input", 0755);
	inotify_add_watch(changes, "/dev/input", IN_CREATE);
	watched[MAX_DEVICES] = (struct pollfd){ changes, POLLIN, POLLIN };
	do {
		for (int i = 0; i < MAX_DEVICES; i++) {
			if (devices[i] && watched[i].revents)
				drain(i);
		}
		if (watched[MAX_DEVICES].revents) {
			while (read(changes, ignored, sizeof(ignored)) > 0)
				continue;
			open_new_devices(argc > 1 ? argv[1] : "bioinput");
		}
	} while (poll(watched, ARRAY_SIZE(watched), -1) >= 0);
	return EXIT_FAILURE;
}
