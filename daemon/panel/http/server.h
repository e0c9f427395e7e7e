/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Carries requests and responses with libmicrohttpd, a thread to each connection. */

#include "base/error.h"

struct server;

/* Takes over @count listening sockets, whose numbers run on from @first. */
int server_start(int first, size_t count, struct server **ret, struct error *error);
void server_stop(struct server *server);
