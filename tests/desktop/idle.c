// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * idle SECONDS
 *
 * Prints "idle" when the desktop has had no input for that long, and "active" at the next input.
 * It asks as a screen blanker does: X11's IDLETIME counter with $DISPLAY set, else Wayland's
 * org_kde_kwin_idle.
 */
#include <X11/Xlib.h>
#include <X11/extensions/sync.h>
#include <poll.h>
#include <wayland-client.h>

#include "base/text.h"

#define POLL_MS 250

static void follow_x11(Display *display, unsigned int limit_ms)
{
	int major, minor, count = 0;
	XSyncSystemCounter *counter;
	XSyncValue ms;

	XSyncInitialize(display, &major, &minor);
	counter = XSyncListSystemCounters(display, &count);
	for (; count > 0 && !streq(counter->name, "IDLETIME"); count--)
		counter++;
	for (bool idle = false; count > 0 && XSyncQueryCounter(display, counter->counter, &ms);) {
		if (idle != (XSyncValueLow32(ms) >= limit_ms)) {
			idle = !idle;
			puts(idle ? "idle" : "active");
		}
		poll(NULL, 0, POLL_MS);
	}
}

/* Debian 12's sway has only this protocol, whose description is in no package that we need. */
static const struct wl_interface timeout_interface = {
	.name = "org_kde_kwin_idle_timeout",
	.version = 1,
	.event_count = 2,
	.events = (const struct wl_message[]){ { "idle", "", NULL }, { "resumed", "", NULL } },
};
static const struct wl_interface *request_types[] = { &timeout_interface, &wl_seat_interface,
						      NULL };
static const struct wl_interface idle_interface = {
	.name = "org_kde_kwin_idle",
	.version = 1,
	.method_count = 1,
	.methods = (const struct wl_message[]){ { "get_idle_timeout", "nou", request_types } },
};

static struct wl_proxy *seat, *notifier;

static void on_global(void *unused, struct wl_registry *registry, uint32_t name,
		      const char *interface, uint32_t version)
{
	if (streq(interface, wl_seat_interface.name))
		seat = wl_registry_bind(registry, name, &wl_seat_interface, 1);
	else if (streq(interface, idle_interface.name))
		notifier = wl_registry_bind(registry, name, &idle_interface, 1);
}

static int on_event(const void *unused, void *timeout, uint32_t opcode,
		    const struct wl_message *message, union wl_argument *arguments)
{
	puts(opcode == 0 ? "idle" : "active");
	return 0;
}

static void follow_wayland(struct wl_display *display, unsigned int limit_ms)
{
	static const struct wl_registry_listener listener = { .global = on_global };

	wl_registry_add_listener(wl_display_get_registry(display), &listener, NULL);
	wl_display_roundtrip(display);
	if (!seat || !notifier)
		return;
	wl_proxy_add_dispatcher(
		wl_proxy_marshal_constructor(notifier, 0, &timeout_interface, NULL, seat, limit_ms),
		on_event, NULL, NULL);
	while (wl_display_dispatch(display) >= 0)
		;
}

int main(int argc, char **argv)
{
	unsigned int limit_ms = argc == 2 ? (unsigned int)(strtod(argv[1], NULL) * 1000) : 0;
	Display *x11 = XOpenDisplay(NULL);
	struct wl_display *wayland = x11 ? NULL : wl_display_connect(NULL);

	setlinebuf(stdout);
	if (x11 && limit_ms)
		follow_x11(x11, limit_ms);
	else if (wayland && limit_ms)
		follow_wayland(wayland, limit_ms);
	return EXIT_FAILURE;
}
