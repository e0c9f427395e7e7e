/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The bell's own copy of its settings, for when the daemon cannot be asked. One copy is in the
 * runtime directory, so that a full disk cannot hide which line is held.
 */

#include "config/settings.h"

/* The last that were kept; failing that, those in /etc/bioinput; failing that, the defaults. */
void kept_settings_load(struct settings *settings);
/* A failure is logged. */
void kept_settings_save(const struct settings *settings);
