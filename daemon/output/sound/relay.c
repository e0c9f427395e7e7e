// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/relay.h"

#include <sys/socket.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/view-group.h"
#include "output/sound/packet.h"

void relay_init(struct relay *relay, const char *folder)
{
	_cleanup_(freep) char *path = folder ? xasprintf("%s/" RELAY_SOCKET_NAME, folder) : NULL;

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
	struct relay_answer answer = {};
	ssize_t size;

	if (relay->fd < 0 && relay->listener >= 0) {
		relay->fd = accept4(relay->listener, NULL, NULL, SOCK_CLOEXEC);
		/* Until it answers, take no card from under the desktop. */
		relay->answer = (struct relay_answer){ true, ALL_CARDS };
	}
	if (relay->fd < 0)
		return;
	while ((size = recv(relay->fd, &answer, sizeof(answer), MSG_DONTWAIT)) > 0) {
		relay->answer = answer;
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

static bool is_answering(const struct relay *relay)
{
	return relay->fd >= 0 &&
	       (!relay->unanswered || clock_seconds() - relay->answered_at <= RELAY_LATE_SECONDS);
}

card_set relay_cards(const struct relay *relay)
{
	return is_answering(relay) ? relay->answer.cards : 0;
}

bool relay_write(struct relay *relay, const struct block *block, bool urgent, card_set taken)
{
	struct relay_block packet = { clock_seconds(), *block, urgent, taken };

	if (!is_answering(relay) ||
	    send(relay->fd, &packet, sizeof(packet), MSG_DONTWAIT | MSG_NOSIGNAL) < 0)
		return false;
	if (relay->unanswered++ == 0)
		relay->answered_at = packet.made_at;
	return relay->answer.heard;
}
