// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/display-stream.h"

#include "base/alloc.h"

#define QUIET_MICROSECONDS 1000000

struct follower {
	struct event_stream stream;
	sd_bus *bus;
	bool started;
	sd_bus_message *news;
};

static int on_view_changed(sd_bus_message *message, void *data, sd_bus_error *unused)
{
	struct follower *follower = data;

	/* Only the latest matters: a late highlight would mislead. */
	sd_bus_message_unref(follower->news);
	follower->news = sd_bus_message_ref(message);
	return 0;
}

static int take_news(struct follower *follower, json_object **view, struct error *error)
{
	_message_ sd_bus_message *news = NULL;
	const char *text;

	if (follower->started && sd_bus_process(follower->bus, NULL) == 0)
		sd_bus_wait(follower->bus, QUIET_MICROSECONDS);
	while (sd_bus_process(follower->bus, NULL) > 0)
		;
	follower->started = true;
	news = TAKE_PTR(follower->news);

	/* Asking after a quiet second tells a still view from a daemon that has gone. */
	if (!news || sd_bus_message_read(news, "s", &text) <= 0)
		return client_get_json(follower->bus, "GetView", view, error);
	return json_parse("the view", text, strlen(text), view, error);
}

static int next_view(struct event_stream *stream, json_object *event, struct error *error)
{
	json_object *view = NULL;
	int r = take_news(container_of(stream, struct follower, stream), &view, error);

	if (r < 0)
		return r;
	json_object_object_add(event, "view", view);
	return 1;
}

static void free_follower(struct event_stream *stream)
{
	struct follower *follower = container_of(stream, struct follower, stream);

	sd_bus_message_unref(follower->news);
	sd_bus_close_unref(follower->bus);
	free(follower);
}

int display_stream(const struct request *request, struct response *response, struct error *error)
{
	struct follower *follower = new0(struct follower, 1);
	int r = sd_bus_match_signal(request->bus, NULL, BUS_NAME, BUS_PATH, BUS_INTERFACE,
				    "ViewChanged", on_view_changed, follower);

	if (r < 0) {
		free(follower);
		return fail(error, EHOSTDOWN, "cannot listen to bioinputd: %s.", strerror(-r));
	}
	follower->stream = (struct event_stream){ next_view, free_follower };
	follower->bus = sd_bus_ref(request->bus);
	response->events = &follower->stream;
	return 0;
}
