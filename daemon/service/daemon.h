/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Owns the loop and every other part of the service, and joins them. No part includes this. */

#include "config/assignments.h"

struct daemon;

/* @arguments are the command line's settings, and must outlive it. */
int daemon_new(const struct assignments *arguments, struct daemon **ret, struct error *error);
void daemon_free(struct daemon *daemon);
DEFINE_CLEANUP(struct daemon *, daemon_free)

/* Returns the exit status, once a signal has told it to stop. */
int daemon_run(struct daemon *daemon, struct error *error);

/* Whether the settings would load, as far as can be told with no source. Changes nothing. */
int daemon_check(const struct assignments *arguments, struct error *error);
