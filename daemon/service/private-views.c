// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/private-views.h"

#include <sys/socket.h>

#include "base/text.h"
#include "control/view.h"

/* The kernel doubles this, and a packet must fit: 400 labels, all escapes, make 320 kB. */
#define SEND_BUFFER_BYTES 200000
/* Two messages of a catalogue. */
#define NOTICE_SIZE 2048

static void close_view(struct private_views *views, size_t index)
{
	close(views->open[index].fd);
	memmove(views->open + index, views->open + index + 1,
		(--views->count - index) * sizeof(*views->open));
}

static bool update_text(struct private_views *views, const struct view *view)
{
	struct view shown = *view;
	char notice[NOTICE_SIZE] = "";

	if (views->opened > 1) {
		if (view->notice)
			TEXT_APPEND(notice, "%s ", view->notice);
		TEXT_APPEND(notice, translate(view->language, "%u displays can see this password."),
			    views->opened);
		shown.notice = notice;
	}
	return view_text_update(&views->text, &shown, true);
}

void private_views_update(struct private_views *views, const struct view *view)
{
	bool changed;

	if (!view_is_private(view)) {
		private_views_clear(views);
		return;
	}
	changed = update_text(views, view);
	for (size_t i = views->count; i-- > 0;) {
		struct private_view *each = &views->open[i];

		if (each->up_to_date && !changed)
			continue;
		each->up_to_date = send(each->fd, views->text.json, strlen(views->text.json),
					MSG_DONTWAIT | MSG_NOSIGNAL) >= 0;
		if (!each->up_to_date && errno != EAGAIN)
			close_view(views, i);
	}
}

int private_views_open(struct private_views *views, const struct view *view, struct error *error)
{
	int ends[2], size = SEND_BUFFER_BYTES;

	if (!view_is_private(view))
		return fail(error, ENODATA, "no password is being typed. Use GetView.");
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
		return fail(error, errno, "cannot make a socket: %s. Check the service's limits.",
			    strerror(errno));
	setsockopt(ends[0], SOL_SOCKET, SO_SNDBUF, &size, sizeof(size));
	shutdown(ends[0], SHUT_RD);

	/* A display that loses its place opens another. */
	if (views->count == MAX_PRIVATE_VIEWS)
		close_view(views, 0);
	views->open[views->count++] = (struct private_view){ .fd = ends[0] };
	views->opened += views->opened < UINT_MAX;
	private_views_update(views, view);
	return ends[1];
}

void private_views_clear(struct private_views *views)
{
	while (views->count > 0)
		close_view(views, 0);
	view_text_clear(&views->text);
	*views = (struct private_views){};
}
