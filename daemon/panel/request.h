/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Requests and responses, apart from the library that carries them. Each connection has a thread,
 * so a handler may block; only the recorder and the guided set-up outlive a request.
 */

#include "client/client.h"

struct request {
	/* From the browser. A header that is absent is NULL. */
	const char *method, *path;
	const char *host, *origin, *content_type, *content_length, *transfer_encoding;
	/* The query's values as strings, joined by the members of a JSON body. */
	json_object *arguments;
	char *body;
	size_t body_size;

	/* Set once it is admitted. */
	const char *resource; /* what follows the secret in the path */
	sd_bus *bus; /* for routes that ask for it */
	const struct language *error_language; /* NULL if it asks for none */
};

/* An endless response. It goes at the browser's pace, and only its own thread waits for that. */
struct event_stream {
	/* Fills in @event and returns 1, or returns 0 after about a second with no news. */
	int (*next)(struct event_stream *stream, json_object *event, struct error *error);
	void (*free)(struct event_stream *stream);
};

/* It owns its content: the first that is set of @events, @fd and @json. */
struct response {
	struct event_stream *events;
	int fd;
	json_object *json; /* starts as an empty object */
	const char *type; /* of @fd */
	char save_as[128]; /* makes it a download */
};

typedef int request_handler(const struct request *request, struct response *response,
			    struct error *error);

/* "" if it is absent. */
const char *request_text(const struct request *request, const char *key);
/* The one that its "language" names, or English. */
const struct language *request_language(const struct request *request);
/* Takes a JSON number, or one in the query. */
int request_number(const struct request *request, const char *key, double least, double most,
		   double *ret, struct error *error);
/* Adds the members of the body, which must be a JSON object, to the arguments. */
int request_parse_body(struct request *request, struct error *error);

/* Letters, digits, '-', '_' and single inner dots: safe in a path and in a header. */
bool is_plain_name(const char *name);

int response_send_file(struct response *response, const char *path, const char *type,
		       struct error *error);
int response_send_bytes(struct response *response, const void *data, size_t size, const char *type,
			struct error *error);
/* The HTTP status for a guard's or a handler's negative errno. */
unsigned int response_status_for(int failure);
