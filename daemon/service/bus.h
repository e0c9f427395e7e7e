/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The daemon's place on the system bus. It works without one, and joins when there is one. */

#include <systemd/sd-bus.h>
#include <systemd/sd-event.h>

#include "service/problems.h"

struct bus;

/* @context is for the methods of @interface. */
struct bus *bus_new(sd_event *loop, struct problems *problems, const sd_bus_vtable *interface,
		    void *context);
void bus_free(struct bus *bus);
void bus_tick(struct bus *bus, double now);

bool bus_is_connecting(const struct bus *bus);
bool bus_can_signal(const struct bus *bus);
/* Takes sd-bus's @types and arguments. It is dropped unless bus_can_signal(). */
void bus_signal(struct bus *bus, const char *member, const char *types, ...);
