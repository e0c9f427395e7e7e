/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Local sockets that keep the bounds of messages. These return a descriptor, or -1. */

int packet_connect(const char *path);
/* The socket is for its owner and group. */
int packet_listen(const char *path);
