// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/relay.h"

#include <sys/socket.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/view-group.h"
#include "output/sound/packet.h"
#include "output/sound/player.h"

#define SOCKET_NAME "sound"
#define LATE_SECONDS 1
#define IDLE_MS 1000
#define WAIT_MS 100

struct dated_block {
	double made_at;
	struct block block;
};

void relay_init(struct relay *relay, const char *folder)
{
	_cleanup_(freep) char *path = folder ? xasprintf("%s/" SOCKET_NAME, folder) : NULL;

	*relay = (struct relay){ .listener = path ? packet_listen(path) : -1, .fd = -1 };
	if (path)
		view_group_admit(path);
}

void relay_close(struct relay *relay)
{
	closep(&relay->listener);
	closep(&relay->fd);
}

void relay_update(struct relay *relay)
{
	uint8_t played;
	ssize_t size;

	if (relay->fd < 0 && relay->listener >= 0)
		relay->fd = accept4(relay->listener, NULL, NULL, SOCK_CLOEXEC);
	if (relay->fd < 0)
		return;
	while ((size = recv(relay->fd, &played, 1, MSG_DONTWAIT)) > 0) {
		relay->cannot_play = !played;
		relay->unanswered -= relay->unanswered > 0;
		relay->answered_at = clock_seconds();
	}
	if (size < 0 && errno == EAGAIN)
		return;
	close(relay->fd);
	*relay = (struct relay){ .listener = relay->listener, .fd = -1 };
}

struct pollfd relay_pollfd(const struct relay *relay)
{
	return (struct pollfd){ relay->fd >= 0 ? relay->fd : relay->listener, POLLIN, 0 };
}

bool relay_write(struct relay *relay, const struct block *block)
{
	struct dated_block dated = { clock_seconds(), *block };

	if (relay->unanswered == 0)
		relay->answered_at = dated.made_at;
	if (relay->fd < 0 || dated.made_at - relay->answered_at > LATE_SECONDS ||
	    send(relay->fd, &dated, sizeof(dated), MSG_DONTWAIT | MSG_NOSIGNAL) < 0)
		return false;
	relay->unanswered++;
	return !relay->cannot_play;
}

void relay_play(const char *folder, const char *device)
{
	_cleanup_(freep) char *path = xasprintf("%s/" SOCKET_NAME, folder);
	_cleanup_(closep) int fd = packet_connect(path);
	_cleanup_(player_close) struct player player = {};
	double retry_at = 0;

	while (fd >= 0) {
		struct pollfd readable = { fd, POLLIN, 0 };
		struct dated_block dated;
		uint8_t played;

		if (poll(&readable, 1, player.pcm ? IDLE_MS : -1) <= 0) {
			player_close(&player);
			continue;
		}
		if (recv(fd, &dated, sizeof(dated), 0) != sizeof(dated))
			return;
		played = clock_seconds() - dated.made_at < LATE_SECONDS &&
			 (player.pcm ||
			  (player_may_retry(&retry_at) && player_open(&player, device))) &&
			 player_write(&player, &dated.block, WAIT_MS);
		if (send(fd, &played, 1, MSG_NOSIGNAL) < 0)
			return;
	}
}
