/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Opens the panel to the home network, with a drop-in for its socket unit. */

#include <netinet/in.h>

#include "base/error.h"

#define MAX_HOME_ADDRESSES 8

struct home_addresses {
	size_t count;
	char items[MAX_HOME_ADDRESSES][INET_ADDRSTRLEN];
};

/* Both need root. They restart the panel, unless it is as wanted already. */
int panel_share(const char *port, struct error *error);
int panel_unshare(struct error *error);

/* This machine's addresses on home networks. The likeliest for a phone comes first. */
struct home_addresses panel_home_addresses(void);
