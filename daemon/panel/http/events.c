// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/http/events.h"

#include <microhttpd.h>

#include "base/alloc.h"
#include "base/text.h"
#include "panel/wording.h"

#define BLOCK_BYTES (32 * 1024)

struct sender {
	struct event_stream *stream;
	struct panel_secret secret;
	const struct language *error_language;
	char *text;
	size_t sent;
	bool ended;
};

static char *next_text(struct sender *sender)
{
	_json_ json_object *event = json_object_new_object();
	struct error error;
	int r = sender->stream->next(sender->stream, event, &error);

	/* A comment is how a browser that has gone gets noticed. */
	if (r == 0)
		return xstrdup(":\n\n");
	if (r < 0) {
		json_set_text(event, "error",
			      wording_translate_error(sender->error_language, &error).message);
		sender->ended = true;
	}
	return xasprintf("data: %s\n\n", json_compact(event));
}

static bool still_admitted(const struct sender *sender)
{
	struct panel_secret secret;
	struct error error;

	return panel_secret_read(&secret, &error) >= 0 && streq(secret.text, sender->secret.text);
}

static ssize_t fill(void *data, uint64_t position, char *block, size_t room)
{
	struct sender *sender = data;
	size_t size;

	if (!sender->text[sender->sent]) {
		if (sender->ended || !still_admitted(sender))
			return MHD_CONTENT_READER_END_OF_STREAM;
		free(sender->text);
		sender->text = next_text(sender);
		sender->sent = 0;
	}
	size = strnlen(sender->text + sender->sent, room);
	memcpy(block, sender->text + sender->sent, size);
	sender->sent += size;
	return size;
}

static void free_sender(void *data)
{
	struct sender *sender = data;

	sender->stream->free(sender->stream);
	free(sender->text);
	free(sender);
}

struct MHD_Response *events_reply(struct event_stream *stream, const struct panel_secret *secret,
				  const struct language *error_language)
{
	struct sender *sender = new0(struct sender, 1);
	struct MHD_Response *reply;

	*sender = (struct sender){ .stream = stream,
				   .secret = *secret,
				   .error_language = error_language,
				   .text = xstrdup(":\n\n") };
	reply = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES, fill, sender,
						  free_sender);
	if (!reply)
		free_sender(sender);
	return reply;
}
