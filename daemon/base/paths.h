/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include <stdbool.h>

/* Where things live. The variables are systemd's, and tests set them too. */

/* $CONFIGURATION_DIRECTORY or /etc/bioinput */
const char *config_directory(void);
/* $STATE_DIRECTORY or /var/lib/bioinput: what is learned or tuned */
const char *state_directory(void);
/* $BIOINPUT_DATA, the source tree's data when run from there, or the installed data */
const char *data_directory(void);

/*
 * Finds "@folder/@name@suffix" in the state, configuration and data directories, in that order.
 * A name with a slash is a path already. The caller frees the result; NULL if there is none.
 */
char *find_named_file(const char *folder, const char *name, const char *suffix);
/* From now on, leaves out the first two. */
void find_only_shipped_files(bool only);
