/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Settings as INI files. */

#include "base/text-file.h"
#include "config/assignments.h"

#define SETTINGS_MAX_BYTES (256 << 10)
/* In the state directory: what "bioinput set" and the panel have changed. */
#define TUNED_FILE "tuned.conf"

/* These add a file's settings to @list. */
int settings_read(struct text_file *file, struct assignments *list, struct error *error);
int settings_read_file(const char *path, struct assignments *list, struct error *error);
/* Adds bioinput.conf and its drop-ins, where they exist. */
int settings_read_configuration(struct assignments *list, struct error *error);

/* A file that reads back as @list. The caller frees it. */
char *settings_to_text(const struct assignments *list);
bool settings_line_can_hold(const char *key, const char *value);
