// SPDX-License-Identifier: GPL-2.0-or-later
#include "client/view-follower.h"

#include <math.h>

#include "base/alloc.h"

struct view_follower {
	sd_bus *bus;
	sd_bus_slot *view_match, *meter_match;
	sd_bus_message *view; /* only the latest matters: a late highlight would mislead */
	double level, release; /* the meter's, if newer than @view; otherwise NAN */
	bool has_news;
};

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
	sd_bus_slot_unref(follower->view_match);
	sd_bus_slot_unref(follower->meter_match);
	sd_bus_message_unref(follower->view);
	sd_bus_unref(follower->bus);
	free(follower);
}

bool view_follower_has_news(const struct view_follower *follower)
{
	return follower->has_news;
}

int view_follower_take(struct view_follower *follower, bool ask, json_object **ret,
		       struct error *error)
{
	const char *text = "";
	json_object *meter;
	int r;

	follower->has_news = false;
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
