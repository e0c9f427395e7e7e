// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/panel-sharing.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"

#define SOCKET "bioinput-panel.socket"
#define DROP_IN_FOLDER "/etc/systemd/system/" SOCKET ".d"
/* Sorts after the override.conf of "systemctl edit", whose addresses would clash with it. */
#define DROP_IN DROP_IN_FOLDER "/share.conf"

#define SYSTEMCTL(error, ...) \
	run_systemctl((const char *const[]){ "systemctl", "--quiet", __VA_ARGS__, NULL }, error)

DEFINE_CLEANUP(struct ifaddrs *, freeifaddrs)

/*
 * RFC 1918's private ranges and RFC 3927's link-local one. Home routers mostly use the first, and
 * containers the third. IPv6 is left out: a home's addresses there are public ones.
 */
static const struct network {
	const char *address;
	int bits;
} home_networks[] = {
	{ "192.168.0.0", 16 },
	{ "10.0.0.0", 8 },
	{ "172.16.0.0", 12 },
	{ "169.254.0.0", 16 },
};

static int run_systemctl(const char *const *words, struct error *error)
{
	int status;
	pid_t child;
	int r = posix_spawnp(&child, words[0], NULL, NULL, (char *const *)words, environ);

	if (r != 0)
		return fail_file(error, r, "run", words[0]);
	if (waitpid(child, &status, 0) < 0 || status != 0)
		return fail(error, EIO,
			    "\"systemctl %s\" failed. See \"journalctl -u " SOCKET "\".", words[2]);
	return 0;
}

static int write_drop_in(const char *text, struct error *error)
{
	if (mkdir(DROP_IN_FOLDER, 0755) < 0 && errno != EEXIST)
		return fail_file(error, errno, "make", DROP_IN_FOLDER);
	return file_replace(DROP_IN, text, strlen(text), 0644, error);
}

static int remove_drop_in(struct error *error)
{
	if (unlink(DROP_IN) < 0 && errno != ENOENT)
		return fail_file(error, errno, "remove", DROP_IN);
	rmdir(DROP_IN_FOLDER);
	return 0;
}

/* A running panel keeps its old sockets, and the connections on them, so it is stopped too. */
static int reload_and_stop(struct error *error)
{
	int r = SYSTEMCTL(error, "daemon-reload");

	return r < 0 ? r : SYSTEMCTL(error, "stop", SOCKET, "bioinput-panel.service");
}

static bool drop_in_holds(const char *text)
{
	_cleanup_(freep) char *found = NULL;
	struct error ignored;
	size_t size;

	return file_read(DROP_IN, 4096, &found, &size, &ignored) >= 0 && streq(found, text);
}

static char *drop_in_text(const char *port)
{
	char allowed[128] = "localhost";

	for (size_t i = 0; i < ARRAY_SIZE(home_networks); i++)
		TEXT_APPEND(allowed, " %s/%d", home_networks[i].address, home_networks[i].bits);
	return xasprintf("# From \"bioinput panel --share\". \"--unshare\" removes it.\n"
			 "[Socket]\n"
			 "ListenStream=\n"
			 "ListenStream=0.0.0.0:%s\n"
			 "IPAddressDeny=any\n"
			 "IPAddressAllow=%s\n",
			 port, allowed);
}

static bool is_listening(void)
{
	struct error ignored;

	return SYSTEMCTL(&ignored, "is-active", SOCKET) >= 0;
}

static int withdraw(bool listen_again, struct error *error)
{
	int r = remove_drop_in(error);

	if (r >= 0)
		r = reload_and_stop(error);
	return r >= 0 && listen_again ? SYSTEMCTL(error, "start", SOCKET) : r;
}

int panel_share(const char *port, struct error *error)
{
	_cleanup_(freep) char *text = drop_in_text(port);
	bool was_listening = is_listening();
	struct error ignored;
	int r = 0;

	if (!drop_in_holds(text)) {
		r = write_drop_in(text, error);
		if (r >= 0)
			r = reload_and_stop(error);
	}
	if (r >= 0)
		r = SYSTEMCTL(error, "start", SOCKET);
	if (r < 0) {
		/* Another program may have the port on some address. Go back to what worked. */
		withdraw(was_listening, &ignored);
		return r;
	}
	return SYSTEMCTL(error, "enable", SOCKET);
}

int panel_unshare(struct error *error)
{
	return access(DROP_IN, F_OK) == 0 ? withdraw(is_listening(), error) : 0;
}

static void add_if_within(struct home_addresses *found, const struct ifaddrs *interface,
			  const struct network *network)
{
	const struct sockaddr_in *own = (const struct sockaddr_in *)interface->ifa_addr;

	if (!own || own->sin_family != AF_INET || !(interface->ifa_flags & IFF_RUNNING) ||
	    (interface->ifa_flags & IFF_LOOPBACK) || found->count == MAX_HOME_ADDRESSES)
		return;
	if (ntohl(own->sin_addr.s_addr ^ inet_addr(network->address)) >> (32 - network->bits) == 0)
		inet_ntop(AF_INET, &own->sin_addr, found->items[found->count++], INET_ADDRSTRLEN);
}

struct home_addresses panel_home_addresses(void)
{
	_cleanup_(freeifaddrsp) struct ifaddrs *interfaces = NULL;
	struct home_addresses found = {};

	if (getifaddrs(&interfaces) < 0)
		return found;
	for (size_t i = 0; i < ARRAY_SIZE(home_networks); i++) {
		for (const struct ifaddrs *each = interfaces; each; each = each->ifa_next)
			add_if_within(&found, each, &home_networks[i]);
	}
	return found;
}
