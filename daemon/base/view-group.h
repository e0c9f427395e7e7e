/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Its members may watch and listen, and change nothing; see docs/dbus.md. */
#define VIEW_GROUP "bioinput-view"

/*
 * Lets that group connect to the socket at @path, as its owner and its own group may, and nobody
 * else. Returns a negative errno if the group is missing or the file system has no ACLs.
 */
int view_group_admit(const char *path);
