/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "panel/request.h"

/* A route with no body is a GET and changes nothing; the others are POSTs. */
enum route_body {
	BODY_NONE,
	BODY_JSON,
	BODY_FILE,
};

struct route {
	const char *name; /* after "api/" */
	enum route_body body;
	request_handler *handle;
	const char *bus_method; /* for one that only passes the request on */
	bool without_daemon; /* it works while bioinputd is stopped, and gets no bus */
};

int route_find(const char *method, const char *resource, const struct route **ret,
	       struct error *error);
