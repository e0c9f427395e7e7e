/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Asks the daemon for its alarm and its settings, and hears when there is news of either. */

#include <systemd/sd-event.h>

#include "bell/verdict.h"
#include "client/client.h"

struct daemon_link {
	sd_event *loop;
	sd_bus *bus;
	bool has_news; /* ask now */
	bool settings_are_stale;
	bool daemon_is_absent; /* and the bus will tell when it comes */
};

struct daemon_answer {
	struct alarm alarm;
	bool has_settings; /* only when they may have changed */
	bool fell_back; /* the daemon could not use the settings that it was given */
	struct settings settings;
};

void daemon_link_init(struct daemon_link *link, sd_event *loop);
/* Connects if need be. It waits for at most two calls' timeouts, whatever has hung. */
int daemon_link_ask(struct daemon_link *link, struct daemon_answer *answer, struct error *error);
/* Whether any change of settings will arrive as news, so that nobody need keep asking. */
bool daemon_link_is_settled(const struct daemon_link *link);
