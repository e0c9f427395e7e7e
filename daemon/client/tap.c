// SPDX-License-Identifier: GPL-2.0-or-later
#include "client/tap.h"

#include <fcntl.h>
#include <sys/socket.h>

#include "base/alloc.h"
#include "base/text.h"
#include "client/tap-protocol.h"

struct tap {
	int fd;
	struct tap_greeting greeting;
	struct controls controls;
	bool started;
	uint64_t first_index, last_index;
	size_t used, filled;
	_Alignas(8) char packet[TAP_PACKET_SIZE];
};

static void name_controls(struct tap *tap)
{
	tap->controls.count = tap->greeting.control_count;
	for (size_t i = 0; i < tap->controls.count; i++) {
		const struct tap_control *sent = &tap->greeting.controls[i];
		struct control *control = &tap->controls.items[i];

		*control = (struct control){
			.kind = sent->kind,
			.input = sent->input,
			.choice = -1,
			.label_count = sent->label_count,
			.delay = sent->delay,
		};
		TEXT_COPY(control->name, sent->name);
		for (size_t j = 0; j < control->label_count; j++)
			control->labels[j] = sent->labels[j];
	}
}

int tap_open(sd_bus *bus, struct tap **ret, struct error *error)
{
	_cleanup_(tap_closep) struct tap *tap = NULL;
	_message_ sd_bus_message *reply = NULL;
	int fd = -1, r = client_call(bus, "OpenTap", &reply, error, "");

	if (r < 0)
		return r;
	sd_bus_message_read(reply, "h", &fd);
	tap = new0(struct tap, 1);
	tap->fd = fcntl(fd, F_DUPFD_CLOEXEC, 3);

	/* The daemon sends the greeting before it answers. */
	if (recv(tap->fd, &tap->greeting, sizeof(tap->greeting), MSG_DONTWAIT | MSG_TRUNC) !=
		    sizeof(tap->greeting) ||
	    tap->greeting.version != TAP_VERSION)
		return fail(error, EPROTO,
			    "the running bioinputd is of another version. Restart it with "
			    "\"systemctl restart bioinputd\".");
	name_controls(tap);
	*ret = TAKE_PTR(tap);
	return 0;
}

void tap_close(struct tap *tap)
{
	if (tap)
		closep(&tap->fd);
	free(tap);
}

const struct stream_format *tap_format(const struct tap *tap)
{
	return &tap->greeting.format;
}

const struct controls *tap_controls(const struct tap *tap)
{
	return &tap->controls;
}

int tap_fd(const struct tap *tap)
{
	return tap->fd;
}

static void take_states(struct controls *controls, const struct tap_state *states)
{
	for (size_t i = 0; i < controls->count; i++) {
		struct control *control = &controls->items[i];

		control->available = states[i].available;
		control->tired = states[i].tired;
		control->on = states[i].on;
		control->value = states[i].value;
		control->choice = states[i].choice;
		control->effort = states[i].effort;
		control->press_line = states[i].press_line;
		control->release_line = states[i].release_line;
	}
}

int tap_read(struct tap *tap, struct frame *frame, struct error *error)
{
	size_t channel_count = tap->greeting.format.channel_count;
	const char *record;

	if (tap->used >= tap->filled) {
		ssize_t size = recv(tap->fd, tap->packet, sizeof(tap->packet), MSG_DONTWAIT);

		if (size < 0 && (errno == EAGAIN || errno == EINTR))
			return 0;
		if (size <= 0)
			return fail(
				error, EPIPE,
				"bioinputd has stopped, or its inputs have changed. Start again.");
		tap->used = 0;
		tap->filled = size;
	}
	record = tap->packet + tap->used;
	tap->used += tap_record_size(channel_count, tap->controls.count);

	*frame = frame_unpack(record, channel_count);
	take_states(&tap->controls, (const void *)(record + frame_size(channel_count)));
	if (!tap->started)
		tap->first_index = frame->index;
	frame->lost = tap->started ? MIN(frame->index - tap->last_index - 1, UINT32_MAX) : 0;
	tap->started = true;
	tap->last_index = frame->index;
	frame->index -= tap->first_index;
	return 1;
}
