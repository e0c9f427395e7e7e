// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/guard.h"

#include <arpa/inet.h>

#include "base/text.h"
#include "client/panel-name.h"

#define HOST_SIZE 256

/* Takes the same time wherever the difference lies. */
static bool is_secret(const char *guess, const struct panel_secret *secret)
{
	volatile unsigned char difference = 0;

	for (size_t i = 0; i < PANEL_SECRET_LENGTH; i++)
		difference |= guess[i] ^ secret->text[i];
	return difference == 0;
}

/* No page has loaded that could ask for a language, so this is said in each. */
static int refuse_link(struct error *error)
{
	const char *english = N_("This link is incomplete or old. Run \"bioinput panel\" to get "
				 "the right one, and copy it up to the last \"/\".");
	char text[sizeof(error->message)] = "";
	struct languages all;

	TEXT_COPY(text, english);
	languages_list(&all);
	for (size_t i = 0; i < all.count; i++) {
		const char *translation = catalogue_find(language_catalogue(all.items[i]), english);

		if (translation)
			TEXT_APPEND(text, " | %s", translation);
	}
	return fail(error, EKEYREJECTED, "%s", text);
}

int guard_check_secret(struct request *request, const struct panel_secret *secret,
		       struct error *error)
{
	const char *path = request->path;

	if (strlen(path) < PANEL_SECRET_LENGTH + 2 || path[0] != '/' ||
	    path[PANEL_SECRET_LENGTH + 1] != '/' || !is_secret(path + 1, secret))
		return refuse_link(error);
	request->resource = path + PANEL_SECRET_LENGTH + 2;
	return 0;
}

static void cut_port(char *host)
{
	char *colon = strrchr(host, ':');

	if (colon && !colon[1 + strspn(colon + 1, "0123456789")])
		*colon = '\0';
}

bool guard_knows_host(const struct request *request, const char *names)
{
	char host[HOST_SIZE], name[HOST_SIZE];
	struct in6_addr address;

	if (!request->host || !TEXT_COPY(host, request->host))
		return false;
	cut_port(host);
	if (host[0] == '[' && text_ends_with(host, "]")) {
		host[strlen(host) - 1] = '\0';
		return inet_pton(AF_INET6, host + 1, &address) == 1;
	}
	if (strcaseeq(host, "localhost") || strcaseeq(host, panel_local_name().text) ||
	    inet_pton(AF_INET, host, &address) == 1)
		return true;
	while (text_next_item(&names, name, sizeof(name))) {
		if (name[0] && strcaseeq(host, name))
			return true;
	}
	return false;
}

/* Browsers name the page behind every request that can change something; scripts name none. */
static bool comes_from_own_page(const struct request *request)
{
	const char *host;

	if (!request->origin)
		return true;
	host = text_after(request->origin, "http://") ?: text_after(request->origin, "https://");
	return host && strcaseeq(host, request->host);
}

static int check_body(const struct request *request, enum route_body body, size_t *size,
		      struct error *error)
{
	static const struct {
		const char *type;
		size_t max_bytes;
	} rules[] = {
		[BODY_NONE] = { NULL, 0 },
		[BODY_JSON] = { "application/json", MAX_JSON_BYTES },
		[BODY_FILE] = { "application/octet-stream", MAX_UPLOAD_BYTES },
	};
	const char *length = request->content_length ?: "0", *rest;
	unsigned long long claimed = strtoull(length, NULL, 10);

	if (request->transfer_encoding || length[strspn(length, "0123456789")])
		return fail(error, EPROTONOSUPPORT, "The request must state its Content-Length.");
	if (claimed > rules[body].max_bytes)
		return fail(error, EFBIG, "The request is larger than %zu KiB.",
			    rules[body].max_bytes / 1024);
	*size = claimed;
	if (body == BODY_NONE)
		return 0;

	/* No HTML form can send either type. */
	rest = text_after(request->content_type ?: "", rules[body].type);
	if (!rest || (rest[0] && rest[0] != ';'))
		return fail(error, EMEDIUMTYPE, "The request's Content-Type must be %s.",
			    rules[body].type);
	return 0;
}

int guard_admit(const struct request *request, const char *host_names, const struct route **ret,
		size_t *body_size, struct error *error)
{
	int r;

	if (!guard_knows_host(request, host_names))
		return fail(error, EPERM,
			    "The panel does not answer to this host name. Use its address, or add "
			    "the name to Panel.Hosts.");
	if (!comes_from_own_page(request))
		return fail(error, EPERM, "Pages from elsewhere may not use the panel.");

	r = route_find(request->method, request->resource, ret, error);
	return r < 0 ? r : check_body(request, (*ret)->body, body_size, error);
}
