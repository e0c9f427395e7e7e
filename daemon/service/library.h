/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The person's models and boards in the state directory: the bus's Store and Fetch. */

#include "service/daemon.h"

#define LIBRARY_MAX_BYTES (8 << 20)

/* These answer @call later, unless they fail at once. @data must belong to @call. */
int library_store(struct daemon *daemon, const char *kind, const char *name, const void *data,
		  size_t size, sd_bus_message *call, struct error *error);
int library_fetch(struct daemon *daemon, const char *kind, const char *name, sd_bus_message *call,
		  struct error *error);

/* Puts damaged files aside, and their spare copies in their place. True if there were any. */
bool library_mend(void);
