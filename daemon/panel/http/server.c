// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/http/server.h"

#include <microhttpd.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "panel/admission.h"
#include "panel/guard.h"
#include "panel/http/events.h"
#include "panel/wording.h"

#define MAX_CONNECTIONS 48 /* on each socket */
#define MAX_HEADER_BYTES (32 * 1024)
#define IDLE_SECONDS 20

static const char *const safety_headers[][2] = {
	{ "Content-Security-Policy",
	  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
	  "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'" },
	{ "X-Content-Type-Options", "nosniff" },
	{ "Cross-Origin-Resource-Policy", "same-origin" },
	{ "Cross-Origin-Opener-Policy", "same-origin" },
	/* The address holds the secret. "no-referrer" would also blank the Origin of POSTs. */
	{ "Referrer-Policy", "same-origin" },
	{ "Cache-Control", "no-store" },
};

/* The library serves one socket with each of its daemons. */
struct server {
	size_t count;
	struct MHD_Daemon **daemons;
};

/* One request, from its headers to its response. */
struct exchange {
	struct request request;
	struct panel_secret secret;
	const struct route *route;
	size_t expected_bytes;
};

static enum MHD_Result queue(struct MHD_Connection *connection, unsigned int status,
			     const char *type, struct MHD_Response *reply)
{
	enum MHD_Result result;

	if (!reply)
		return MHD_NO;
	MHD_add_response_header(reply, MHD_HTTP_HEADER_CONTENT_TYPE, type);
	for (size_t i = 0; i < ARRAY_SIZE(safety_headers); i++)
		MHD_add_response_header(reply, safety_headers[i][0], safety_headers[i][1]);
	result = MHD_queue_response(connection, status, reply);
	MHD_destroy_response(reply);
	return result;
}

static struct MHD_Response *reply_with_text(const char *text)
{
	return MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_MUST_COPY);
}

static enum MHD_Result refuse(struct MHD_Connection *connection, const struct exchange *exchange,
			      int failure, const struct error *error)
{
	struct error worded = wording_translate_error(exchange->request.error_language, error);

	return queue(connection, response_status_for(failure), "text/plain; charset=utf-8",
		     reply_with_text(worded.message));
}

static struct MHD_Response *reply_with_file(const struct response *response)
{
	_cleanup_(freep) char *disposition =
		xasprintf("attachment; filename=\"%s\"", response->save_as);
	struct MHD_Response *reply = NULL;
	struct stat file;

	if (fstat(response->fd, &file) == 0)
		reply = MHD_create_response_from_fd64(file.st_size, response->fd);
	if (!reply)
		close(response->fd);
	else if (response->save_as[0])
		MHD_add_response_header(reply, MHD_HTTP_HEADER_CONTENT_DISPOSITION, disposition);
	return reply;
}

static enum MHD_Result respond(struct MHD_Connection *connection, struct exchange *exchange)
{
	struct request *request = &exchange->request;
	struct response response = { .fd = -1, .json = json_object_new_object() };
	enum MHD_Result result;
	struct error error;
	int r = 0;

	if (exchange->route->body == BODY_JSON)
		r = request_parse_body(request, &error);
	if (r >= 0 && !exchange->route->without_daemon && client_connect(&request->bus, &error) < 0)
		r = -EHOSTDOWN;
	if (r >= 0)
		r = exchange->route->handle(request, &response, &error);

	if (r < 0)
		result = refuse(connection, exchange, r, &error);
	else if (response.events)
		result = queue(
			connection, MHD_HTTP_OK, "text/event-stream",
			events_reply(response.events, &exchange->secret, request->error_language));
	else if (response.fd >= 0)
		result = queue(connection, MHD_HTTP_OK, response.type, reply_with_file(&response));
	else
		result = queue(connection, MHD_HTTP_OK, "application/json",
			       reply_with_text(json_compact(response.json)));
	json_object_put(response.json);
	return result;
}

static enum MHD_Result add_argument(void *arguments, enum MHD_ValueKind kind, const char *key,
				    const char *value)
{
	json_set_text(arguments, key, value);
	return MHD_YES;
}

static const char *header(struct MHD_Connection *connection, const char *name)
{
	return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static int admit(struct MHD_Connection *connection, const char *method, const char *path,
		 struct exchange *exchange, struct error *error)
{
	struct request *request = &exchange->request;
	struct panel_settings settings = {};
	int r;

	*request = (struct request){
		.method = method,
		.path = path,
		.host = header(connection, MHD_HTTP_HEADER_HOST),
		.origin = header(connection, MHD_HTTP_HEADER_ORIGIN),
		.content_type = header(connection, MHD_HTTP_HEADER_CONTENT_TYPE),
		.content_length = header(connection, MHD_HTTP_HEADER_CONTENT_LENGTH),
		.transfer_encoding = header(connection, MHD_HTTP_HEADER_TRANSFER_ENCODING),
		.arguments = json_object_new_object(),
	};
	r = admission_secret(&exchange->secret, error);
	if (r >= 0)
		r = guard_check_secret(request, &exchange->secret, error);
	if (r < 0)
		return r;

	request->error_language = language_find(
		MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, ERROR_LANGUAGE_KEY) ?:
			"");

	/* Only after the secret: a stranger must not be able to keep the daemon busy. */
	if (!guard_knows_host(request, ""))
		settings = admission_settings();
	r = guard_admit(request, settings.hosts, &exchange->route, &exchange->expected_bytes,
			error);
	if (r < 0)
		return r;

	MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, add_argument,
				  request->arguments);
	request->body = new0(char, exchange->expected_bytes + 1);
	return 0;
}

/* Called with the headers, then with each piece of the body, then once more. */
static enum MHD_Result on_request(void *unused, struct MHD_Connection *connection, const char *path,
				  const char *method, const char *version, const char *piece,
				  size_t *piece_size, void **state)
{
	struct exchange *exchange = *state;
	struct request *request;

	if (!exchange) {
		struct error error;
		int r;

		*state = new0(struct exchange, 1);
		r = admit(connection, method, path, *state, &error);
		return r < 0 ? refuse(connection, *state, r, &error) : MHD_YES;
	}

	request = &exchange->request;
	if (!request->body || *piece_size > exchange->expected_bytes - request->body_size)
		return MHD_NO;
	if (*piece_size == 0)
		return respond(connection, exchange);

	memcpy(request->body + request->body_size, piece, *piece_size);
	request->body_size += *piece_size;
	*piece_size = 0;
	return MHD_YES;
}

static void on_request_ended(void *unused, struct MHD_Connection *connection, void **state,
			     enum MHD_RequestTerminationCode why)
{
	struct exchange *exchange = TAKE_PTR(*state);

	if (!exchange)
		return;
	sd_bus_flush_close_unref(exchange->request.bus);
	json_object_put(exchange->request.arguments);
	free(exchange->request.body);
	free(exchange);
}

static struct MHD_Daemon *serve_socket(int listener)
{
	struct MHD_OptionItem options[] = {
		{ MHD_OPTION_LISTEN_SOCKET, listener, NULL },
		{ MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS, NULL },
		{ MHD_OPTION_CONNECTION_MEMORY_LIMIT, MAX_HEADER_BYTES, NULL },
		{ MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, NULL },
		{ MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)on_request_ended, NULL },
		{ MHD_OPTION_END, 0, NULL },
	};

	/* The library's own log stays off: it would quote paths, and with them the secret. */
	return MHD_start_daemon(
		MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL,
		NULL, on_request, NULL, MHD_OPTION_ARRAY, options, MHD_OPTION_END);
}

int server_start(int first, size_t count, struct server **ret, struct error *error)
{
	struct server *server = new0(struct server, 1);

	server->daemons = new0(struct MHD_Daemon *, count);
	for (; server->count < count; server->count++) {
		server->daemons[server->count] = serve_socket(first + (int)server->count);
		if (!server->daemons[server->count]) {
			int r = fail(error, EIO, "cannot start the web server: %m.");

			server_stop(server);
			return r;
		}
	}
	*ret = server;
	return 0;
}

void server_stop(struct server *server)
{
	for (size_t i = 0; i < server->count; i++)
		MHD_stop_daemon(server->daemons[i]);
	free(server->daemons);
	free(server);
}
