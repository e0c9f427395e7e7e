// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/daemon-link.h"

#include "base/text.h"
#include "help/alarm.h"

/* Longer than the daemon's own watchdog allows, and two of them are shorter than ours. */
#define CALL_TIMEOUT_US 2000000

#define OWNER_MATCH                                                                     \
	"type='signal',sender='org.freedesktop.DBus',interface='org.freedesktop.DBus'," \
	"member='NameOwnerChanged',arg0='" BUS_NAME "'"

static int on_alarm_news(sd_bus_message *message, void *context, sd_bus_error *unused)
{
	struct daemon_link *link = context;

	link->has_news = true;
	return 0;
}

static int on_settings_news(sd_bus_message *message, void *context, sd_bus_error *unused)
{
	struct daemon_link *link = context;

	link->has_news = link->settings_are_stale = true;
	return 0;
}

static void disconnect(struct daemon_link *link)
{
	if (link->bus)
		sd_bus_detach_event(link->bus);
	link->bus = sd_bus_close_unref(link->bus);
}

/* Nothing here waits for the bus. Its answer to the last match is the news that it is ready. */
static int connect_bus(struct daemon_link *link, struct error *error)
{
	int r = client_connect(&link->bus, error);

	if (r < 0)
		return r;
	r = sd_bus_set_method_call_timeout(link->bus, CALL_TIMEOUT_US);
	if (r >= 0)
		r = sd_bus_attach_event(link->bus, link->loop, SD_EVENT_PRIORITY_NORMAL);
	if (r >= 0)
		r = sd_bus_match_signal_async(link->bus, NULL, BUS_NAME, BUS_PATH, BUS_INTERFACE,
					      "AlarmChanged", on_alarm_news, NULL, link);
	if (r >= 0)
		r = sd_bus_match_signal_async(link->bus, NULL, BUS_NAME, BUS_PATH, BUS_INTERFACE,
					      "SettingsChanged", on_settings_news, NULL, link);
	if (r >= 0)
		r = sd_bus_add_match_async(link->bus, NULL, OWNER_MATCH, on_settings_news,
					   on_settings_news, link);
	if (r < 0) {
		disconnect(link);
		return fail(error, -r, "cannot listen on the system bus: %s. Restart dbus.service.",
			    strerror(-r));
	}
	return 0;
}

static int read_status(json_object *status, struct daemon_answer *answer, struct error *error)
{
	json_object *problems = json_member(status, "problems", json_type_array);

	if (!json_member(status, "alarm", json_type_boolean))
		return fail(error, EPROTO,
			    "bioinputd does not say whether the alarm sounds. Install it again.");
	if (json_flag(status, "alarm")) {
		/* Release 0.1, which still runs in the midst of an upgrade, gives no cause. */
		TEXT_COPY(answer->alarm.cause,
			  json_text(status, "alarm_cause") ?: alarm_cause_name(ALARM_CALL));
		answer->alarm.since = json_number(status, "alarm_since", 0);
	}
	for (size_t i = 0; i < json_length(problems); i++) {
		const char *part = json_text(json_object_array_get_idx(problems, i), "part");

		answer->fell_back |= part && streq(part, "settings");
	}
	return 0;
}

static int ask(struct daemon_link *link, struct daemon_answer *answer, struct error *error)
{
	_json_ json_object *status = NULL;
	int r = 0;

	if (sd_bus_is_open(link->bus) <= 0) {
		disconnect(link);
		r = connect_bus(link, error);
		if (r < 0)
			return r;
	}
	/* A call would wait for this without any timeout. */
	if (sd_bus_is_ready(link->bus) <= 0)
		return fail(error, EAGAIN, "the system bus does not answer. Restart dbus.service.");

	answer->has_settings = link->settings_are_stale;
	if (answer->has_settings)
		r = client_get_settings(link->bus, &answer->settings, error);
	if (r >= 0)
		r = client_get_json(link->bus, "GetStatus", &status, error);
	return r < 0 ? r : read_status(status, answer, error);
}

void daemon_link_init(struct daemon_link *link, sd_event *loop)
{
	*link = (struct daemon_link){ .loop = loop, .has_news = true, .settings_are_stale = true };
}

int daemon_link_ask(struct daemon_link *link, struct daemon_answer *answer, struct error *error)
{
	int r;

	memset(answer, 0, sizeof(*answer));
	r = ask(link, answer, error);
	link->has_news = false;
	link->settings_are_stale = r < 0;
	link->daemon_is_absent = r == -EHOSTDOWN;
	return r;
}

bool daemon_link_is_settled(const struct daemon_link *link)
{
	return sd_bus_is_ready(link->bus) > 0 &&
	       (!link->settings_are_stale || link->daemon_is_absent);
}
