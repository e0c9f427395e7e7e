/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* All that is ever published: the topics and their payloads, as in docs/bell.md. */

#include "base/language.h"
#include "bell/verdict.h"
#include "config/sections/bell.h"

#define ONLINE "online"
#define OFFLINE "offline"
#define TOPIC_SIZE 128
#define STATE_SIZE 256

struct topics {
	char base[TOPIC_SIZE];
	char state[TOPIC_SIZE], availability[TOPIC_SIZE];
	char discovery[TOPIC_SIZE]; /* the prefix; empty if there is none */
	char birth[TOPIC_SIZE]; /* where Home Assistant says that it has started */
	char id[2 * TOPIC_SIZE]; /* @base, in the letters that Home Assistant allows in a name */
};

int topics_make(const struct mqtt_settings *settings, struct topics *topics, struct error *error);

void state_message(const struct alarm *alarm, bool line_failed, char text[STATE_SIZE]);

/* Calls @send with the discovery message of each of Home Assistant's entities. */
void discovery_messages(const struct topics *topics, const struct language *language,
			void (*send)(void *context, const char *topic, const char *payload),
			void *context);
