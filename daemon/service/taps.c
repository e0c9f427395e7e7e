// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/taps.h"

#include <sys/socket.h>

#include "base/alloc.h"
#include "base/text.h"
#include "client/tap-protocol.h"

#define MAX_TAPS 8
/* As much as the kernel allows of this, so that a recorder can outlast a slow disk. */
#define BACKLOG_BYTES (4 << 20)

struct taps {
	size_t count;
	int fds[MAX_TAPS];
	size_t channel_count;
	const struct controls *controls;
	size_t used;
	_Alignas(8) char packet[TAP_PACKET_SIZE];
};

struct taps *taps_new(void)
{
	return new0(struct taps, 1);
}

void taps_free(struct taps *taps)
{
	taps_close_all(taps);
	free(taps);
}

static void greet(int fd, const struct stream_format *format, const struct controls *controls)
{
	_cleanup_(freep) struct tap_greeting *greeting = new0(struct tap_greeting, 1);

	greeting->version = TAP_VERSION;
	greeting->format = *format;
	greeting->control_count = controls->count;
	for (size_t i = 0; i < controls->count; i++) {
		const struct control *control = &controls->items[i];
		struct tap_control *sent = &greeting->controls[i];

		TEXT_COPY(sent->name, control->name);
		sent->kind = control->kind;
		sent->input = control->input;
		sent->delay = control->delay;
		sent->label_count = control->label_count;
		for (size_t j = 0; j < control->label_count; j++)
			TEXT_COPY(sent->labels[j], control->labels[j]);
	}
	send(fd, greeting, sizeof(*greeting), MSG_DONTWAIT | MSG_NOSIGNAL);
}

int taps_open(struct taps *taps, const struct stream_format *format,
	      const struct controls *controls, struct error *error)
{
	int ends[2], backlog = BACKLOG_BYTES;

	taps_flush(taps);
	if (taps->count == MAX_TAPS ||
	    socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
		return fail(error, EMFILE, "%zu programs are watching the signals. Close one.",
			    taps->count);
	setsockopt(ends[0], SOL_SOCKET, SO_SNDBUF, &backlog, sizeof(backlog));
	shutdown(ends[0], SHUT_RD);
	greet(ends[0], format, controls);
	taps->fds[taps->count++] = ends[0];
	taps->channel_count = format->channel_count;
	taps->controls = controls;
	return ends[1];
}

void taps_close_all(struct taps *taps)
{
	taps_flush(taps);
	while (taps->count > 0)
		close(taps->fds[--taps->count]);
}

void taps_add(struct taps *taps, const struct frame *frame)
{
	struct tap_state *states;
	size_t size;

	if (taps->count == 0)
		return;
	size = tap_record_size(taps->channel_count, taps->controls->count);
	if (taps->used + size > sizeof(taps->packet))
		taps_flush(taps);

	frame_pack(frame, taps->channel_count, taps->packet + taps->used);
	states = (void *)(taps->packet + taps->used + frame_size(taps->channel_count));
	for (size_t i = 0; i < taps->controls->count; i++) {
		const struct control *control = &taps->controls->items[i];

		states[i] = (struct tap_state){
			.value = control->value,
			.effort = control->effort,
			.press_line = control->press_line,
			.release_line = control->release_line,
			.choice = control->choice,
			.available = control->available,
			.tired = control->tired,
			.on = control->on,
		};
	}
	taps->used += size;
}

void taps_flush(struct taps *taps)
{
	for (size_t i = taps->count; taps->used > 0 && i-- > 0;) {
		if (send(taps->fds[i], taps->packet, taps->used, MSG_DONTWAIT | MSG_NOSIGNAL) >=
			    0 ||
		    errno == EAGAIN)
			continue;
		close(taps->fds[i]);
		taps->fds[i] = taps->fds[--taps->count];
	}
	taps->used = 0;
}
