/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Decides from the headers alone whether a request may go on. Whoever gets past can type on the
 * person's computer, so every path starts with the secret, that of the page itself too.
 */

#include "client/panel-secret.h"
#include "panel/routes.h"

#define MAX_JSON_BYTES (64 * 1024)
#define MAX_UPLOAD_BYTES (8 * 1024 * 1024)

/* Sets the request's resource, or gives -EKEYREJECTED. */
int guard_check_secret(struct request *request, const struct panel_secret *secret,
		       struct error *error);

/*
 * Whether Host is an address, "localhost", this machine's HOSTNAME.local or one of @names, a
 * comma-separated list. Any other name may be a stranger's, pointed at this machine.
 */
bool guard_knows_host(const struct request *request, const char *names);

/* Checks Host, Origin and the body's type and size, and finds the route. */
int guard_admit(const struct request *request, const char *host_names, const struct route **ret,
		size_t *body_size, struct error *error);
