// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/display-stream.h"

#include "base/alloc.h"
#include "client/view-follower.h"

#define QUIET_MICROSECONDS 1000000

struct display {
	struct event_stream stream;
	sd_bus *bus;
	struct view_follower *follower;
	bool started;
};

static int next_view(struct event_stream *stream, json_object *event, struct error *error)
{
	struct display *display = container_of(stream, struct display, stream);
	json_object *view = NULL;
	int r;

	if (display->started && sd_bus_process(display->bus, NULL) == 0)
		view_follower_wait(display->follower, QUIET_MICROSECONDS);
	while (sd_bus_process(display->bus, NULL) > 0)
		;
	display->started = true;

	r = view_follower_take(display->follower, !view_follower_has_news(display->follower), &view,
			       error);
	if (r < 0)
		return r;
	json_object_object_add(event, "view", view);
	return 1;
}

static void free_display(struct event_stream *stream)
{
	struct display *display = container_of(stream, struct display, stream);

	view_follower_free(display->follower);
	sd_bus_close_unref(display->bus);
	free(display);
}

int display_stream(const struct request *request, struct response *response, struct error *error)
{
	struct view_follower *follower;
	struct display *display;
	int r = view_follower_new(request->bus, &follower);

	if (r < 0)
		return fail(error, EHOSTDOWN, "cannot listen to bioinputd: %s.", strerror(-r));
	display = new0(struct display, 1);
	display->stream = (struct event_stream){ next_view, free_display };
	display->bus = sd_bus_ref(request->bus);
	display->follower = follower;
	response->events = &display->stream;
	return 0;
}
