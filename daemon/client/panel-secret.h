/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The secret in the panel's link. The panel makes it, and "bioinput panel" shows it. */

#include "base/error.h"

#define PANEL_SECRET_LENGTH 32

struct panel_secret {
	char text[PANEL_SECRET_LENGTH + 1];
};

/* $PANEL_DIRECTORY or /var/lib/bioinput-panel: the secret and the recordings */
const char *panel_directory(void);

/* -ENOENT if there is none, or if it is damaged. */
int panel_secret_read(struct panel_secret *secret, struct error *error);
int panel_secret_create(struct panel_secret *secret, struct error *error);
int panel_secret_remove(struct error *error);
