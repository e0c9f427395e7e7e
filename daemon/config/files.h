/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Settings as INI files. */

#include "base/text-file.h"
#include "config/assignments.h"

#define SETTINGS_MAX_BYTES (256 << 10)
/* In the state directory: what "bioinput set" and the panel have changed. */
#define TUNED_FILE "tuned.conf"
#define LAST_GOOD_UNIT_FILE "last-good-unit.conf"

/* Adds a file's settings to @list, or fails at its first mistake. */
int settings_read_file(const char *path, struct assignments *list, struct error *error);
/* The same for bioinput.conf and its drop-ins, where they exist. */
int settings_read_configuration(struct assignments *list, struct error *error);

/* These go on past mistakes, and note them; see assignments_keep_mistake(). */
void settings_salvage(struct text_file *file, struct assignments *list, struct mistakes *mistakes);
void settings_salvage_file(const char *path, struct assignments *list, struct mistakes *mistakes);
void settings_salvage_configuration(struct assignments *list, struct mistakes *mistakes);

/* A file that reads back as @list. The caller frees it. */
char *settings_to_text(const struct assignments *list);
bool settings_line_can_hold(const char *key, const char *value);
