// SPDX-License-Identifier: GPL-2.0-or-later
#include <netdb.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "cli/command.h"
#include "client/client.h"
#include "client/panel-secret.h"

#define SOCKET_UNIT "/org/freedesktop/systemd1/unit/bioinput_2dpanel_2esocket"
#define START_SECONDS 60

DEFINE_CLEANUP(struct addrinfo *, freeaddrinfo)

struct endpoint {
	char host[NI_MAXHOST], port[NI_MAXSERV];
};

static int split_address(const char *address, struct endpoint *endpoint, struct error *error)
{
	if (sscanf(address, "[%255[^]]]:%5[0-9]", endpoint->host, endpoint->port) != 2 &&
	    sscanf(address, "%255[^:]:%5[0-9]", endpoint->host, endpoint->port) != 2)
		return fail(error, EINVAL, "\"%s\" is not HOST:PORT, such as 127.0.0.1:8129.",
			    address);
	return 0;
}

static int ask_systemd(struct endpoint *endpoint, struct error *error)
{
	_message_ sd_bus_message *reply = NULL;
	_bus_ sd_bus *bus = NULL;
	const char *kind, *address;

	if (client_connect(&bus, error) < 0 ||
	    sd_bus_get_property(bus, "org.freedesktop.systemd1", SOCKET_UNIT,
				"org.freedesktop.systemd1.Socket", "Listen", NULL, &reply,
				"a(ss)") < 0 ||
	    sd_bus_message_enter_container(reply, 'a', "(ss)") < 0 ||
	    sd_bus_message_read(reply, "(ss)", &kind, &address) <= 0)
		return fail(error, ENOENT,
			    "systemd knows no bioinput-panel.socket. Install the panel, or say "
			    "where it listens with --address.");
	return split_address(address, endpoint, error);
}

static bool is_every_address(const struct endpoint *endpoint)
{
	return streq(endpoint->host, "::") || streq(endpoint->host, "0.0.0.0");
}

/* Any request makes systemd start the panel, which writes its secret before it replies. */
static int start_panel(const struct endpoint *endpoint, struct error *error)
{
	static const char request[] = "GET / HTTP/1.0\r\n\r\n";
	const struct addrinfo wanted = { .ai_socktype = SOCK_STREAM };
	const struct timeval timeout = { .tv_sec = START_SECONDS };
	_cleanup_(freeaddrinfop) struct addrinfo *found = NULL;
	_cleanup_(closep) int fd = -1;
	char answer;

	if (getaddrinfo(is_every_address(endpoint) ? "127.0.0.1" : endpoint->host, endpoint->port,
			&wanted, &found) == 0)
		fd = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd < 0 || connect(fd, found->ai_addr, found->ai_addrlen) < 0)
		return fail(error, ECONNREFUSED,
			    "the panel is not listening on port %s. Run \"sudo systemctl enable "
			    "--now bioinput-panel.socket\".",
			    endpoint->port);

	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout));
	if (file_write_all(fd, request, strlen(request)) < 0 || read(fd, &answer, 1) != 1)
		return fail(error, EIO,
			    "the panel does not answer. See \"journalctl -u bioinput-panel\".");
	return 0;
}

static void print_link(const char *host, const char *port, const struct panel_secret *secret)
{
	printf(strchr(host, ':') ? "http://[%s]:%s/%s/\n" : "http://%s:%s/%s/\n", host, port,
	       secret->text);
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	const char *address = NULL;
	bool renew = false;
	const struct command_option options[] = {
		{ "renew", NULL, "Make a new secret; the old link stops working", .flag = &renew },
		{ "address", "HOST:PORT", "Where it listens; by default, systemd is asked",
		  .text = &address },
		{},
	};
	struct panel_secret secret;
	struct endpoint endpoint;
	int r;

	command_parse(command, options, argc, argv);
	r = address ? split_address(address, &endpoint, error) : ask_systemd(&endpoint, error);
	if (r >= 0 && renew)
		r = panel_secret_remove(error);
	if (r >= 0)
		r = start_panel(&endpoint, error);
	if (r >= 0)
		r = panel_secret_read(&secret, error);
	if (r == -EACCES)
		return fail(error, EACCES, "%s the panel's link. Run this with sudo.",
			    renew ? "only root may renew" :
				    "only root and the bioinput group may see");
	if (r < 0)
		return r;

	print_link(is_every_address(&endpoint) ? "localhost" : endpoint.host, endpoint.port,
		   &secret);
	if (is_every_address(&endpoint))
		log_info("From another device, put this machine's address in place of localhost.");
	return 0;
}

DEFINE_COMMAND(.name = "panel", .summary = "Print the link to the carer's web page",
	       .description = "The link holds a secret. Whoever has it can type on the person's\n"
			      "computer and read their signals.",
	       .example = "xdg-open \"$(sudo bioinput panel)\"", .run = run);
