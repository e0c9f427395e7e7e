// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/bus.h"

#include <stdarg.h>

#include "base/alloc.h"
#include "base/log.h"
#include "client/client.h"

#define RETRY_SECONDS 0.5
/* A bus that has stopped reading must not make the daemon grow. */
#define MAX_QUEUED_MESSAGES 16

struct bus {
	sd_event *loop;
	struct problems *problems;
	const sd_bus_vtable *interface;
	void *context;

	sd_bus *connection;
	bool named, refused, complained;
	double retry_due;
};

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
	log_debug("bus: connecting -> %s", bus->named ? "connected" : "refused");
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
					     bus->interface, bus->context);
	if (r >= 0)
		r = sd_bus_attach_event(bus->connection, bus->loop, SD_EVENT_PRIORITY_NORMAL);
	if (r >= 0)
		r = sd_bus_request_name_async(bus->connection, NULL, BUS_NAME, 0, on_name, bus);
	if (r < 0) {
		complain(bus, strerror(-r), "Start dbus.service.");
		disconnect(bus);
	}
}

bool bus_can_signal(const struct bus *bus)
{
	uint64_t queued;

	return bus->named && sd_bus_get_n_queued_write(bus->connection, &queued) >= 0 &&
	       queued < MAX_QUEUED_MESSAGES;
}

void bus_signal(struct bus *bus, const char *member, const char *types, ...)
{
	_message_ sd_bus_message *signal = NULL;
	va_list arguments;
	int r;

	if (!bus_can_signal(bus))
		return;
	r = sd_bus_message_new_signal(bus->connection, &signal, BUS_PATH, BUS_INTERFACE, member);
	va_start(arguments, types);
	if (r >= 0)
		r = sd_bus_message_appendv(signal, types, arguments);
	va_end(arguments);
	if (r >= 0)
		sd_bus_send(bus->connection, signal, NULL);
}

void bus_tick(struct bus *bus, double now)
{
	bool closed = bus->connection && sd_bus_is_open(bus->connection) <= 0;

	if (closed && bus->named) {
		log_debug("bus: connected -> closed");
		problems_notify(bus->problems, NOTICE_BUS_LOST);
	}
	if (closed || bus->refused)
		disconnect(bus);
	if (!bus->connection && now >= bus->retry_due) {
		bus->retry_due = now + RETRY_SECONDS;
		connect_bus(bus);
	}
}

bool bus_is_connecting(const struct bus *bus)
{
	return bus->connection && !bus->named;
}

struct bus *bus_new(sd_event *loop, struct problems *problems, const sd_bus_vtable *interface,
		    void *context)
{
	struct bus *bus = new0(struct bus, 1);

	bus->loop = loop;
	bus->problems = problems;
	bus->interface = interface;
	bus->context = context;
	return bus;
}

void bus_free(struct bus *bus)
{
	if (!bus)
		return;
	disconnect(bus);
	free(bus);
}
