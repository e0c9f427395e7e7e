/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* One connection to an MQTT broker. Its calls may block, and belong to one thread. */

#include "bell/messages.h"

struct broker;

/* Returns when there is a socket. A signal makes it give up on the address that it is trying. */
int broker_connect(const struct mqtt_settings *settings, const struct language *language,
		   struct broker **ret, struct error *error);
/* Says no goodbye, so the broker publishes the last will. */
void broker_free(struct broker *broker);
DEFINE_CLEANUP(struct broker *, broker_free)

/*
 * Publishes @state if it is new and not empty, and then serves the connection for a second or
 * until @wake_fd is readable. Returns whether the broker has accepted the login.
 */
int broker_serve(struct broker *broker, const char *state, int wake_fd, struct error *error);
/* Takes back the retained messages that a connection with the @next settings will not replace. */
void broker_withdraw(struct broker *broker, const struct mqtt_settings *next);
