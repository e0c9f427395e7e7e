/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The daemon's place on the system bus. It works without one, and joins when there is one. */

#include "service/daemon.h"

struct bus *bus_new(struct daemon *daemon);
void bus_free(struct bus *bus);

void bus_tick(struct bus *bus, double now);
bool bus_is_connecting(const struct bus *bus);
void bus_settings_changed(struct bus *bus);

/* Late answers. They release @call, which may be NULL. */
void bus_answer(sd_bus_message *call, int result, const struct error *error);
void bus_answer_bytes(sd_bus_message *call, const void *data, size_t size);

/* Calls @on_gone when the sender of @call leaves the bus. NULL if it cannot watch. */
sd_bus_slot *bus_watch_sender(sd_bus_message *call, sd_bus_message_handler_t on_gone,
			      void *context);

/* The interface, in methods.c. Its context is the daemon. */
extern const sd_bus_vtable bus_methods[];
