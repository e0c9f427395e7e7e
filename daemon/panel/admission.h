/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What the guards compare a request with. Any thread may ask. */

#include "client/panel-secret.h"
#include "config/settings.h"

/* Read afresh each time, so that removing the file withdraws every link at once. */
int admission_secret(struct panel_secret *secret, struct error *error);

/* The daemon's [Panel] section, or the last one seen while it is stopped. */
struct panel_settings admission_settings(void);
