// SPDX-License-Identifier: GPL-2.0-or-later
#include <netdb.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/panel-sharing.h"
#include "cli/qr-code.h"
#include "client/client.h"
#include "client/panel-name.h"
#include "client/panel-secret.h"

#define SOCKET_UNIT "/org/freedesktop/systemd1/unit/bioinput_2dpanel_2esocket"
#define START_SECONDS 60

DEFINE_CLEANUP(struct addrinfo *, freeaddrinfo)

struct endpoint {
	char host[NI_MAXHOST], port[NI_MAXSERV];
};

enum side {
	SIDE_LOOPBACK,
	SIDE_NETWORK
};

struct wishes {
	const char *address;
	bool renew, share, unshare, qr;
};

static int split_address(const char *address, struct endpoint *endpoint, struct error *error)
{
	if (sscanf(address, "[%255[^]]]:%5[0-9]", endpoint->host, endpoint->port) != 2 &&
	    sscanf(address, "%255[^:]:%5[0-9]", endpoint->host, endpoint->port) != 2)
		return fail(error, EINVAL, "\"%s\" is not HOST:PORT, such as 127.0.0.1:8129.",
			    address);
	return 0;
}

static enum side side_of(const struct endpoint *endpoint)
{
	if (text_after(endpoint->host, "127.") || streq(endpoint->host, "::1"))
		return SIDE_LOOPBACK;
	return SIDE_NETWORK;
}

/* Of several sockets, gives the first that is on @side, or else the first of all. */
static int ask_systemd(enum side side, struct endpoint *endpoint, struct error *error)
{
	_message_ sd_bus_message *reply = NULL;
	_bus_ sd_bus *bus = NULL;
	const char *kind, *address;
	struct endpoint each;
	bool found = false;

	if (client_connect(&bus, error) >= 0 &&
	    sd_bus_get_property(bus, "org.freedesktop.systemd1", SOCKET_UNIT,
				"org.freedesktop.systemd1.Socket", "Listen", NULL, &reply,
				"a(ss)") >= 0)
		sd_bus_message_enter_container(reply, 'a', "(ss)");
	while (reply && sd_bus_message_read(reply, "(ss)", &kind, &address) > 0) {
		if (split_address(address, &each, error) < 0)
			continue;
		if (!found || (side_of(endpoint) != side && side_of(&each) == side))
			*endpoint = each;
		found = true;
	}
	if (!found)
		return fail(
			error, ENOENT,
			"systemd knows no bioinput-panel.socket with a port. Install the panel, "
			"or say where it listens with --address.");
	return 0;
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

static int print_link(const char *host, const char *port, const struct panel_secret *secret,
		      bool qr, struct error *error)
{
	_cleanup_(freep) char *link =
		xasprintf(strchr(host, ':') ? "http://[%s]:%s/%s/" : "http://%s:%s/%s/", host, port,
			  secret->text);
	int r = qr ? qr_code_print(link, error) : 0;

	puts(link);
	/* Keeps it in order with the messages when both go down one pipe. */
	fflush(stdout);
	return r;
}

static int print_shared_links(const char *port, const struct panel_secret *secret,
			      struct error *error)
{
	struct home_addresses addresses = panel_home_addresses();
	int r = 0;

	if (addresses.count)
		log_info("Join the phone to the same network, and point its camera at this code.");
	else
		log_warning(
			"This machine is on no home network yet. Join one, and run this again.");
	for (size_t i = 0; i < addresses.count && r >= 0; i++)
		r = print_link(addresses.items[i], port, secret, i == 0, error);
	if (r < 0)
		return r;

	log_info("If the phone opens this link, bookmark it. It outlives a change of address:");
	r = print_link(panel_local_name().text, port, secret, !addresses.count, error);
	log_warning(
		"This is plain HTTP, with no encryption: whoever can listen on the network can\n"
		"copy the link, and then type on the person's computer. The page rings reliably\n"
		"only while it is on show, so turn off the phone's screen timeout.\n"
		"The panel stays open, after a reboot too, until \"bioinput panel --unshare\".");
	return r;
}

static int print_links(const struct wishes *wishes, const struct endpoint *endpoint,
		       const struct panel_secret *secret, struct error *error)
{
	bool everywhere = is_every_address(endpoint);

	if (everywhere && (wishes->share || wishes->qr))
		return print_shared_links(endpoint->port, secret, error);
	if (everywhere)
		log_info("The panel is open to other devices. Add --qr for their link.");
	if (wishes->qr && side_of(endpoint) == SIDE_LOOPBACK)
		log_warning("This link works on this machine only. For a phone, use --share.");
	return print_link(everywhere ? "localhost" : endpoint->host, endpoint->port, secret,
			  wishes->qr, error);
}

/* Brings @endpoint up to date. */
static int change_sharing(bool share, struct endpoint *endpoint, struct error *error)
{
	int r;

	if (geteuid() != 0)
		return fail(error, EPERM,
			    "only root may open or close the panel. Run this with sudo.");
	r = share ? panel_share(endpoint->port, error) : panel_unshare(error);
	if (r >= 0)
		r = ask_systemd(SIDE_NETWORK, endpoint, error);
	if (r < 0)
		return r;
	if (share ? !is_every_address(endpoint) : side_of(endpoint) == SIDE_NETWORK)
		return fail(error, EEXIST,
			    "another drop-in has the panel listen on %s. Find it with \"systemctl "
			    "cat bioinput-panel.socket\", and remove it.",
			    endpoint->host);
	if (!share)
		log_info("The panel is closed to other devices.");
	return 0;
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	struct wishes wishes = {};
	const struct command_option options[] = {
		{ "share", NULL, "Open it to the home network, and print a QR code",
		  .flag = &wishes.share },
		{ "unshare", NULL, "Close it to other devices again", .flag = &wishes.unshare },
		{ "qr", NULL, "Print a QR code too, and change nothing", .flag = &wishes.qr },
		{ "renew", NULL, "Make a new secret; the old link stops working",
		  .flag = &wishes.renew },
		{ "address", "HOST:PORT", "Where it listens; by default, systemd is asked",
		  .text = &wishes.address },
		{},
	};
	struct panel_secret secret;
	struct endpoint endpoint;
	int r;

	command_parse(command, options, argc, argv);
	if (wishes.share + wishes.unshare + !!wishes.address > 1)
		command_usage_error(command, "give only one of --share, --unshare and --address");
	/* Sharing widens loopback's port, so that the link on this machine goes on working. */
	r = wishes.address ?
		    split_address(wishes.address, &endpoint, error) :
		    ask_systemd(wishes.share ? SIDE_LOOPBACK : SIDE_NETWORK, &endpoint, error);
	if (r >= 0 && (wishes.share || wishes.unshare))
		r = change_sharing(wishes.share, &endpoint, error);
	if (r < 0 || (wishes.unshare && !wishes.renew))
		return r;

	if (wishes.renew)
		r = panel_secret_remove(error);
	if (r >= 0)
		r = start_panel(&endpoint, error);
	if (r >= 0)
		r = panel_secret_read(&secret, error);
	if (r == -EACCES)
		return fail(error, EACCES, "%s the panel's link. Run this with sudo.",
			    wishes.renew ? "only root may renew" :
					   "only root and the bioinput group may see");
	return r < 0 ? r : print_links(&wishes, &endpoint, &secret, error);
}

DEFINE_COMMAND(.name = "panel", .summary = "Print the link to the carer's web page",
	       .description = "The link holds a secret. Whoever has it can type on the person's\n"
			      "computer and read their signals. For a phone, use --share. That is\n"
			      "plain HTTP, so share it only on a network that you trust.",
	       .example = "xdg-open \"$(sudo bioinput panel)\"", .run = run);
