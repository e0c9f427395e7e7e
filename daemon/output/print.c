// SPDX-License-Identifier: GPL-2.0-or-later
/* Events as lines of text, for replays. */
#include <libevdev/libevdev.h>

#include "base/alloc.h"
#include "output/backend.h"

struct print {
	struct backend backend;
	FILE *stream;
};

static int print_send(struct backend *backend, const struct report *report, double now)
{
	struct print *print = container_of(backend, struct print, backend);
	struct event events[REPORT_EVENTS_MAX];
	size_t count = report_events(report, events);

	for (size_t i = 0; i < count; i++)
		fprintf(print->stream, "%.3f\t%s\t%s\t%d\n", now,
			device_name(report_device(report)),
			libevdev_event_code_get_name(events[i].type, events[i].code) ?: "?",
			events[i].value);
	return 0;
}

static void print_free(struct backend *backend)
{
	free(container_of(backend, struct print, backend));
}

struct backend *print_new(FILE *stream)
{
	struct print *print = new0(struct print, 1);

	print->backend = (struct backend){ .send = print_send, .free = print_free };
	print->stream = stream;
	return &print->backend;
}
