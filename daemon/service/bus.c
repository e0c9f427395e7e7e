// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/bus.h"

#include "base/alloc.h"
#include "base/log.h"
#include "client/client.h"
#include "content/view-json.h"

#define RETRY_SECONDS 0.5
/* A bus that has stopped reading must not make the daemon grow. */
#define MAX_QUEUED_MESSAGES 16

struct bus {
	struct daemon *daemon;
	sd_bus *connection;
	bool named, refused, complained;
	double retry_due;
	struct view_text view;
};

void bus_answer(sd_bus_message *call, int result, const struct error *error)
{
	if (!call)
		return;
	if (result < 0)
		sd_bus_reply_method_errorf(call, BUS_REFUSED, "%s", error->message);
	else
		sd_bus_reply_method_return(call, "");
	sd_bus_message_unref(call);
}

void bus_answer_bytes(sd_bus_message *call, const void *data, size_t size)
{
	_message_ sd_bus_message *reply = NULL;

	if (sd_bus_message_new_method_return(call, &reply) >= 0 &&
	    sd_bus_message_append_array(reply, 'y', data, size) >= 0)
		sd_bus_send(NULL, reply, NULL);
	sd_bus_message_unref(call);
}

/* Without this, sd-bus would close the connection over a match that the bus refuses. */
static int ignore_answer(sd_bus_message *answer, void *context, sd_bus_error *unused)
{
	return 0;
}

sd_bus_slot *bus_watch_sender(sd_bus_message *call, sd_bus_message_handler_t on_gone, void *context)
{
	_cleanup_(freep) char *match =
		xasprintf("type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',"
			  "arg0='%s'",
			  sd_bus_message_get_sender(call) ?: "");
	sd_bus_slot *watch = NULL;

	/* Not sd_bus_track, which waits for the bus. */
	sd_bus_add_match_async(sd_bus_message_get_bus(call), &watch, match, on_gone, ignore_answer,
			       context);
	return watch;
}

static void complain(struct bus *bus, const char *cause, const char *cure)
{
	if (!bus->complained)
		log_warning(
			"not on the system bus: %s. Control works, but displays and commands do "
			"not. %s",
			cause, cure);
	bus->complained = true;
}

static int on_name(sd_bus_message *reply, void *context, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	const uint32_t primary_owner = 1;
	struct bus *bus = context;
	uint32_t outcome = 0;

	if (!error)
		sd_bus_message_read(reply, "u", &outcome);
	bus->named = outcome == primary_owner;
	bus->refused = !bus->named;
	if (bus->named)
		bus->complained = false;
	else if (error)
		complain(bus, error->message, "Check that " BUS_NAME ".conf is installed.");
	else
		complain(bus, "the name is taken", "Stop the other bioinputd.");
	return 0;
}

static void disconnect(struct bus *bus)
{
	if (bus->connection)
		sd_bus_detach_event(bus->connection);
	bus->connection = sd_bus_close_unref(bus->connection);
	bus->named = bus->refused = false;
}

static void connect_bus(struct bus *bus)
{
	int r = sd_bus_open_system(&bus->connection);

	if (r >= 0)
		r = sd_bus_add_object_vtable(bus->connection, NULL, BUS_PATH, BUS_INTERFACE,
					     bus_methods, bus->daemon);
	if (r >= 0)
		r = sd_bus_attach_event(bus->connection, bus->daemon->loop,
					SD_EVENT_PRIORITY_NORMAL);
	if (r >= 0)
		r = sd_bus_request_name_async(bus->connection, NULL, BUS_NAME, 0, on_name, bus);
	if (r < 0) {
		complain(bus, strerror(-r), "Start dbus.service.");
		disconnect(bus);
	}
}

static bool can_signal(const struct bus *bus)
{
	uint64_t queued;

	return bus->named && sd_bus_get_n_queued_write(bus->connection, &queued) >= 0 &&
	       queued < MAX_QUEUED_MESSAGES;
}

static void publish_view(struct bus *bus)
{
	if (view_text_update(&bus->view, controller_view(bus->daemon->pipeline->controller)))
		sd_bus_emit_signal(bus->connection, BUS_PATH, BUS_INTERFACE, "ViewChanged", "s",
				   bus->view.json);
}

void bus_tick(struct bus *bus, double now)
{
	bool closed = bus->connection && sd_bus_is_open(bus->connection) <= 0;

	if (closed && bus->named)
		pipeline_notify(bus->daemon->pipeline, NOTICE_BUS_LOST);
	if (closed || bus->refused)
		disconnect(bus);
	if (!bus->connection && now >= bus->retry_due) {
		bus->retry_due = now + RETRY_SECONDS;
		connect_bus(bus);
	}
	if (can_signal(bus))
		publish_view(bus);
}

bool bus_is_connecting(const struct bus *bus)
{
	return bus->connection && !bus->named;
}

void bus_settings_changed(struct bus *bus)
{
	if (can_signal(bus))
		sd_bus_emit_signal(bus->connection, BUS_PATH, BUS_INTERFACE, "SettingsChanged", "");
}

struct bus *bus_new(struct daemon *daemon)
{
	struct bus *bus = new0(struct bus, 1);

	bus->daemon = daemon;
	return bus;
}

void bus_free(struct bus *bus)
{
	if (!bus)
		return;
	disconnect(bus);
	view_text_clear(&bus->view);
	free(bus);
}
