// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The panel's guards, routing and argument parsing. No handler runs, so nothing is touched.
 * The input is a line each for the method, the path, Host, Origin, Content-Type, Content-Length
 * and Transfer-Encoding, and then the body. An empty line is a header left out. A path that starts
 * with "+" gets the secret in front.
 */

#include <assert.h>

#include "base/alloc.h"
#include "base/text.h"
#include "panel/guard.h"
#include "panel/signal-plot.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct panel_secret secret = { "0123456789abcdefghjkmnpqrstvwxyz" };

static const char *next_line(char **text)
{
	const char *line = strsep(text, "\n");

	return line && line[0] ? line : NULL;
}

static void use_arguments(const struct request *request)
{
	static const struct stream_format format = {
		.rate = 250,
		.channel_count = 2,
		.channels = { { .label = "O1" }, { .label = "O2" } },
	};
	_cleanup_(signal_plot_freep) struct signal_plot *plot = NULL;
	const char *name = request_text(request, "name");
	struct error error;
	double start;

	assert(!is_plain_name(name) || (name[0] != '.' && !strpbrk(name, "/\"\r\n")));
	if (request_number(request, "start", 0, 1000, &start, &error) >= 0) {
		assert(start >= 0 && start <= 1000);
		signal_plot_new(request, &format, start, &plot, &error);
	}
}

static void admit(struct request *request)
{
	const struct route *route;
	struct error error;
	size_t expected;

	if (guard_check_secret(request, &secret, &error) < 0)
		return;
	assert(strncmp(request->path + 1, secret.text, PANEL_SECRET_LENGTH) == 0);

	if (guard_admit(request, "bedside.local, ward", &route, &expected, &error) < 0)
		return;
	assert(request->host);
	assert(!request->origin || strcasestr(request->origin, request->host));
	assert(expected <= (route->body == BODY_FILE ? MAX_UPLOAD_BYTES : MAX_JSON_BYTES));
	assert(streq(request->method, route->body == BODY_NONE ? "GET" : "POST"));

	if (route->body == BODY_JSON && request_parse_body(request, &error) >= 0)
		use_arguments(request);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	_cleanup_(freep) char *copy = memcpy(new0(char, size + 1), data, size);
	_json_ json_object *arguments = json_object_new_object();
	_cleanup_(freep) char *path = NULL;
	struct request request = { .arguments = arguments };
	char *rest = copy;
	const char *given;

	request.method = next_line(&rest) ?: "";
	given = next_line(&rest) ?: "";
	path = given[0] == '+' ? xasprintf("/%s/%s", secret.text, given + 1) : xstrdup(given);
	request.path = path;
	request.host = next_line(&rest);
	request.origin = next_line(&rest);
	request.content_type = next_line(&rest);
	request.content_length = next_line(&rest);
	request.transfer_encoding = next_line(&rest);
	request.body = rest ?: copy + size;
	request.body_size = copy + size - request.body;
	admit(&request);
	return 0;
}
