/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Which settings are in force. From the bottom: the profile, the files in /etc, what was tuned,
 * the unit's environment and the command line. A setting or a file that fails at the start falls
 * back alone, and stays in the files as it was written.
 */

#include "config/assignments.h"
#include "content/file-faults.h"
#include "service/storage.h"

/* Puts settings in force, as pipeline_configure_despite() does. */
typedef int apply_settings(void *context, const struct settings *settings, bool reread,
			   struct file_faults *faults, struct error *error);

/* @arguments are the command line's settings. */
struct configuration *configuration_new(const struct assignments *arguments,
					struct storage *storage, struct problems *problems,
					apply_settings *apply, void *context);
void configuration_free(struct configuration *configuration);

/* Fails only if not even the defaults work with the command line's settings. */
int configuration_start(struct configuration *configuration, struct error *error);
/* Settings count as good once frames are @streaming through them. */
void configuration_tick(struct configuration *configuration, bool streaming, double now);
/* The source has refused the running settings. False if there are no others left to try. */
bool configuration_fall_back(struct configuration *configuration, const struct error *cause);

/* On failure these three keep the running settings. Otherwise @saved follows later. */
int configuration_reload(struct configuration *configuration, struct error *error);
int configuration_change(struct configuration *configuration, const char *const *changes,
			 struct completion saved, struct error *error);
int configuration_undo(struct configuration *configuration, struct completion saved,
		       struct error *error);
/* Loads boards and models again, after one was stored. Only a new fault is a failure. */
int configuration_reread_files(struct configuration *configuration, struct error *error);
bool configuration_can_undo(const struct configuration *configuration);
/* The settings that configuration_change() would try to put in force. */
int configuration_preview(const struct configuration *configuration, const char *const *changes,
			  struct settings *settings, struct error *error);

/* A change that the person made with their switch. Safe on the path from frame to event. */
void configuration_change_soon(struct configuration *configuration, const char *change);

/* The settings that a daemon would try first. Changes nothing. */
int configuration_read(const struct assignments *arguments, struct settings *settings,
		       struct error *error);
