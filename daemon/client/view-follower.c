// SPDX-License-Identifier: GPL-2.0-or-later
#include "client/view-follower.h"

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <sys/socket.h>

#include "base/alloc.h"
#include "base/clock.h"

struct view_follower {
	sd_bus *bus;
	sd_bus_slot *view_match, *meter_match;
	sd_bus_message *view; /* only the latest matters: a late highlight would mislead */
	double level, release; /* the meter's, if newer than @view; otherwise NAN */
	int private_fd; /* -1 unless a password is being typed */
	char *private_view; /* the latest from there */
	bool has_news;
};

static void close_private(struct view_follower *follower)
{
	closep(&follower->private_fd);
	follower->private_fd = -1;
	free(TAKE_PTR(follower->private_view));
}

static void keep_view(struct view_follower *follower, sd_bus_message *message)
{
	sd_bus_message_unref(follower->view);
	follower->view = sd_bus_message_ref(message);
	follower->level = follower->release = NAN;
}

static int on_view(sd_bus_message *message, void *context, sd_bus_error *unused)
{
	struct view_follower *follower = context;

	keep_view(follower, message);
	follower->has_news = true;
	return 0;
}

static int on_meter(sd_bus_message *message, void *context, sd_bus_error *unused)
{
	struct view_follower *follower = context;

	if (sd_bus_message_read(message, "dd", &follower->level, &follower->release) > 0)
		follower->has_news = true;
	return 0;
}

int view_follower_new(sd_bus *bus, struct view_follower **ret)
{
	_cleanup_(view_follower_freep) struct view_follower *follower =
		new0(struct view_follower, 1);
	int r;

	follower->bus = sd_bus_ref(bus);
	follower->private_fd = -1;
	r = sd_bus_match_signal(bus, &follower->view_match, BUS_NAME, BUS_PATH, BUS_INTERFACE,
				"ViewChanged", on_view, follower);
	if (r >= 0)
		r = sd_bus_match_signal(bus, &follower->meter_match, BUS_NAME, BUS_PATH,
					BUS_INTERFACE, "MeterChanged", on_meter, follower);
	if (r < 0)
		return r;
	*ret = TAKE_PTR(follower);
	return 0;
}

void view_follower_free(struct view_follower *follower)
{
	if (!follower)
		return;
	close_private(follower);
	sd_bus_slot_unref(follower->view_match);
	sd_bus_slot_unref(follower->meter_match);
	sd_bus_message_unref(follower->view);
	sd_bus_unref(follower->bus);
	free(follower);
}

int view_follower_wait(struct view_follower *follower, uint64_t microseconds)
{
	struct timespec limit = timespec_from_seconds(microseconds / 1e6);
	struct pollfd sources[2] = { { follower->private_fd, POLLIN, 0 } };
	int events;

	if (follower->private_fd < 0)
		return sd_bus_wait(follower->bus, microseconds);
	events = sd_bus_get_events(follower->bus);
	/* It asks for no events when it has messages queued. */
	if (events <= 0)
		return events ?: 1;
	sources[1] = (struct pollfd){ sd_bus_get_fd(follower->bus), (short)events, 0 };
	if (ppoll(sources, ARRAY_SIZE(sources), &limit, NULL) < 0)
		return errno == EINTR ? 1 : -errno;
	if (sources[0].revents)
		follower->has_news = true;
	return sources[0].revents || sources[1].revents;
}

bool view_follower_has_news(const struct view_follower *follower)
{
	return follower->has_news;
}

static int take_from_bus(struct view_follower *follower, bool ask, json_object **ret,
			 struct error *error)
{
	const char *text = "";
	json_object *meter;
	int r;

	if (ask || !follower->view) {
		_message_ sd_bus_message *reply = NULL;

		r = client_call(follower->bus, "GetView", &reply, error, "");
		if (r < 0)
			return r;
		keep_view(follower, reply);
	}
	sd_bus_message_rewind(follower->view, true);
	sd_bus_message_read(follower->view, "s", &text);
	r = json_parse("the view", text, strlen(text), ret, error);
	if (r < 0)
		return r;
	meter = json_member(*ret, "meter", json_type_object);
	if (meter && !isnan(follower->level)) {
		json_set_number(meter, "level", follower->level);
		json_set_number(meter, "release", follower->release);
	}
	return 0;
}

/* Keeps the last view that is waiting. Returns false if there is none, or will be no more. */
static bool read_private(struct view_follower *follower)
{
	int fd = follower->private_fd;
	ssize_t size;

	while ((size = recv(fd, NULL, 0, MSG_PEEK | MSG_TRUNC | MSG_DONTWAIT)) > 0) {
		free(follower->private_view);
		follower->private_view = xcalloc(size + 1, 1);
		recv(fd, follower->private_view, size, MSG_DONTWAIT);
	}
	return size < 0 && errno == EAGAIN && follower->private_view;
}

static bool open_private(struct view_follower *follower)
{
	_message_ sd_bus_message *reply = NULL;
	struct error ignored;
	int fd;

	close_private(follower);
	if (client_call(follower->bus, "OpenPrivateView", &reply, &ignored, "") < 0 ||
	    sd_bus_message_read(reply, "h", &fd) <= 0)
		return false;
	follower->private_fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	/* Even if the daemon has closed it again, it holds a view. */
	read_private(follower);
	return follower->private_view;
}

int view_follower_take(struct view_follower *follower, bool ask, json_object **ret,
		       struct error *error)
{
	_json_ json_object *view = NULL;
	int r = take_from_bus(follower, ask, &view, error);

	follower->has_news = false;
	if (r < 0)
		return r;
	if (!json_flag(json_member(view, "text", json_type_object), "hidden")) {
		close_private(follower);
		*ret = TAKE_PTR(view);
		return 0;
	}
	if (read_private(follower) || open_private(follower))
		return json_parse("the view", follower->private_view,
				  strlen(follower->private_view), ret, error);
	/* The password has ended, and the signal that says so is on its way. */
	return take_from_bus(follower, true, ret, error);
}
