/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Which settings are in force. From the bottom: the profile, the files in /etc, what was tuned,
 * the unit's environment and the command line. Where these do not work, the last good ones run.
 */

#include "service/daemon.h"

struct configuration *configuration_new(struct daemon *daemon, const struct assignments *arguments);
void configuration_free(struct configuration *configuration);

/* Fails only if not even the defaults work with the command line's settings. */
int configuration_start(struct configuration *configuration, struct error *error);
void configuration_tick(struct configuration *configuration);
/* The source has refused the running settings. False if there are no others left to try. */
bool configuration_fall_back(struct configuration *configuration, const struct error *cause);

/* On failure these three keep the running settings. A @call is answered once they are saved. */
int configuration_reload(struct configuration *configuration, struct error *error);
int configuration_change(struct configuration *configuration, const char *const *changes,
			 sd_bus_message *call, struct error *error);
int configuration_undo(struct configuration *configuration, sd_bus_message *call,
		       struct error *error);
bool configuration_can_undo(const struct configuration *configuration);
/* The settings that configuration_change() would try to put in force. */
int configuration_preview(const struct configuration *configuration, const char *const *changes,
			  struct settings *settings, struct error *error);

/* A change that the person made with their switch. Safe on the path from frame to event. */
void configuration_note_change(struct configuration *configuration, const char *change);

/* Whether the settings would load, as far as can be told with no source. Changes nothing. */
int configuration_check(const struct assignments *arguments, struct error *error);
