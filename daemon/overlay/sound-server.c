// SPDX-License-Identifier: GPL-2.0-or-later
#include "overlay/sound-server.h"

#include <pulse/pulseaudio.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/text.h"
#include "output/sound/mixer.h"

#define SINKS_MAX 16
#define WAIT_SECONDS 2
/* How soon a new loudspeaker is found, and a muting of the alarm is undone. */
#define SURVEY_SECONDS 0.5
#define LOUD ((pa_volume_t)(LOUD_SHARE * PA_VOLUME_NORM))

struct level {
	pa_cvolume volume;
	int muted;
};

struct sink {
	uint32_t index;
	char name[256];
	card_set card;
	bool unplugged, listed, raised;
	struct level level, before; /* @before it was @raised */
	pa_stream *stream;
	double took_at;
};

struct sound_server {
	pa_mainloop *loop;
	pa_context *context;
	bool surveying, surveyed;
	double survey_due;
	size_t count;
	struct sink sinks[SINKS_MAX];
};

static const pa_sample_spec format = { PA_SAMPLE_S16NE, SOUND_RATE, 1 };

static void send_and_forget(pa_operation *operation)
{
	if (operation)
		pa_operation_unref(operation);
}

static bool is_connected(const struct sound_server *server)
{
	return pa_context_get_state(server->context) == PA_CONTEXT_READY;
}

static bool wait_until(struct sound_server *server, bool (*done)(const struct sound_server *))
{
	double deadline = clock_seconds() + WAIT_SECONDS;

	while (!done(server)) {
		int left_us = (int)((deadline - clock_seconds()) * PA_USEC_PER_SEC);

		if (left_us <= 0 || !PA_CONTEXT_IS_GOOD(pa_context_get_state(server->context)) ||
		    pa_mainloop_prepare(server->loop, left_us) < 0 ||
		    pa_mainloop_poll(server->loop) < 0 || pa_mainloop_dispatch(server->loop) < 0)
			return false;
	}
	return true;
}

static void close_stream(struct sink *sink)
{
	if (!sink->stream)
		return;
	pa_stream_disconnect(sink->stream);
	pa_stream_unref(TAKE_PTR(sink->stream));
}

static void open_stream(struct sound_server *server, struct sink *sink)
{
	const pa_buffer_attr buffer = { .maxlength = UINT32_MAX,
					.tlength = BUFFER_BLOCKS * sizeof(struct block),
					.prebuf = START_BLOCKS * sizeof(struct block),
					.minreq = sizeof(struct block) };
	pa_cvolume full;

	sink->took_at = clock_seconds();
	sink->stream = pa_stream_new(server->context, "bioinput", &format, NULL);
	/* With no volume given, the server would use the one that an earlier stream was left at. */
	if (sink->stream &&
	    pa_stream_connect_playback(sink->stream, sink->name, &buffer,
				       PA_STREAM_EARLY_REQUESTS | PA_STREAM_DONT_MOVE |
					       PA_STREAM_START_UNMUTED,
				       pa_cvolume_reset(&full, 1), NULL) < 0)
		close_stream(sink);
}

static pa_stream_state_t stream_state(const struct sink *sink)
{
	return sink->stream ? pa_stream_get_state(sink->stream) : PA_STREAM_UNCONNECTED;
}

static bool streams_have_opened(const struct sound_server *server)
{
	for (size_t i = 0; i < server->count; i++)
		if (stream_state(&server->sinks[i]) == PA_STREAM_CREATING)
			return false;
	return true;
}

static struct sink *find_or_add_sink(struct sound_server *server, uint32_t index)
{
	for (size_t i = 0; i < server->count; i++)
		if (server->sinks[i].index == index)
			return &server->sinks[i];
	if (server->count == SINKS_MAX)
		return NULL;
	server->sinks[server->count] = (struct sink){ .index = index };
	return &server->sinks[server->count++];
}

static void finish_survey(struct sound_server *server)
{
	for (size_t i = server->count; i-- > 0;) {
		if (server->sinks[i].listed)
			continue;
		close_stream(&server->sinks[i]);
		server->sinks[i] = server->sinks[--server->count];
	}
	server->surveying = false;
	server->surveyed = true;
}

static void on_sink(pa_context *context, const pa_sink_info *info, int is_end, void *server)
{
	struct sink *sink;
	const char *card;

	if (is_end) {
		finish_survey(server);
		return;
	}
	/* The others are filters in front of these, or the dummy that stands in for no card. */
	if (!(info->flags & (PA_SINK_HARDWARE | PA_SINK_NETWORK)))
		return;
	sink = find_or_add_sink(server, info->index);
	if (!sink)
		return;
	card = pa_proplist_gets(info->proplist, "alsa.card");
	TEXT_COPY(sink->name, info->name);
	sink->card = card ? CARD(strtol(card, NULL, 10)) : 0;
	sink->unplugged = info->active_port && info->active_port->available == PA_PORT_AVAILABLE_NO;
	sink->level = (struct level){ info->volume, info->mute };
	sink->listed = true;
}

static void start_survey(struct sound_server *server)
{
	for (size_t i = 0; i < server->count; i++)
		server->sinks[i].listed = false;
	server->surveying = true;
	server->survey_due = clock_seconds() + SURVEY_SECONDS;
	send_and_forget(pa_context_get_sink_info_list(server->context, on_sink, server));
}

static bool survey_has_ended(const struct sound_server *server)
{
	return !server->surveying;
}

static void set_level(struct sound_server *server, const struct sink *sink, struct level level)
{
	send_and_forget(pa_context_set_sink_volume_by_index(server->context, sink->index,
							    &level.volume, NULL, NULL));
	send_and_forget(pa_context_set_sink_mute_by_index(server->context, sink->index, level.muted,
							  NULL, NULL));
}

static void raise_sink(struct sound_server *server, struct sink *sink)
{
	struct level loud = { sink->level.volume, false };

	for (size_t i = 0; i < loud.volume.channels; i++)
		loud.volume.values[i] = MAX(loud.volume.values[i], LOUD);
	if (!sink->level.muted && pa_cvolume_equal(&loud.volume, &sink->level.volume))
		return;
	if (!sink->raised)
		sink->before = sink->level;
	sink->raised = true;
	set_level(server, sink, loud);
}

static void raise_stream(struct sound_server *server, const struct sink *sink)
{
	uint32_t index = pa_stream_get_index(sink->stream);
	pa_cvolume full;

	send_and_forget(pa_context_set_sink_input_volume(server->context, index,
							 pa_cvolume_reset(&full, 1), NULL, NULL));
	send_and_forget(pa_context_set_sink_input_mute(server->context, index, false, NULL, NULL));
}

static void restore_sinks(struct sound_server *server)
{
	for (struct sink *sink = server->sinks; sink < server->sinks + server->count; sink++) {
		if (sink->raised)
			set_level(server, sink, sink->before);
		sink->raised = false;
	}
}

static void act_on_survey(struct sound_server *server, const struct relay_block *packet)
{
	struct sink *end = server->sinks + server->count;

	server->surveyed = false;
	for (struct sink *sink = server->sinks; sink < end; sink++) {
		if (!PA_STREAM_IS_GOOD(stream_state(sink)) || sink->card & packet->taken)
			close_stream(sink);
		if (!sink->stream && !(sink->card & packet->taken))
			open_stream(server, sink);
	}
	wait_until(server, streams_have_opened);
	for (struct sink *sink = server->sinks; sink < end && packet->urgent; sink++) {
		if (stream_state(sink) != PA_STREAM_READY)
			continue;
		raise_sink(server, sink);
		raise_stream(server, sink);
	}
}

/* Drops a block for which there is no room. Returns false once that has gone on. */
static bool write_block(struct sink *sink, const struct block *block)
{
	if (stream_state(sink) != PA_STREAM_READY)
		return false;
	if (pa_stream_writable_size(sink->stream) >= sizeof(*block) &&
	    pa_stream_write(sink->stream, block, sizeof(*block), NULL, 0, PA_SEEK_RELATIVE) == 0)
		sink->took_at = clock_seconds();
	return clock_seconds() - sink->took_at <= STALL_SECONDS;
}

static bool is_silent(const struct level *level)
{
	return level->muted || pa_cvolume_max(&level->volume) == PA_VOLUME_MUTED;
}

static void exchange_messages(struct sound_server *server)
{
	while (pa_mainloop_iterate(server->loop, false, NULL) > 0)
		;
}

bool sound_server_play(struct sound_server *server, const struct relay_block *packet,
		       struct relay_answer *answer)
{
	exchange_messages(server);
	if (!packet->urgent)
		restore_sinks(server);
	if (server->surveyed)
		act_on_survey(server, packet);
	if (!server->surveying && clock_seconds() >= server->survey_due)
		start_survey(server);

	for (struct sink *sink = server->sinks; sink < server->sinks + server->count; sink++) {
		bool plays = write_block(sink, &packet->block);

		if (plays || sink->card & packet->taken)
			answer->cards |= sink->card;
		if (plays && !sink->unplugged && !(packet->urgent && is_silent(&sink->level)))
			answer->heard = true;
	}
	exchange_messages(server);
	return is_connected(server);
}

struct sound_server *sound_server_new(void)
{
	struct sound_server *server = new0(struct sound_server, 1);

	server->loop = pa_mainloop_new();
	if (server->loop)
		server->context = pa_context_new(pa_mainloop_get_api(server->loop), "bioinput");
	if (server->context &&
	    pa_context_connect(server->context, NULL, PA_CONTEXT_NOAUTOSPAWN, NULL) >= 0 &&
	    wait_until(server, is_connected)) {
		start_survey(server);
		if (wait_until(server, survey_has_ended))
			return server;
	}
	sound_server_free(server);
	return NULL;
}

static bool has_sent_all(const struct sound_server *server)
{
	return pa_context_is_pending(server->context) <= 0;
}

void sound_server_free(struct sound_server *server)
{
	if (!server)
		return;
	for (size_t i = 0; i < server->count; i++)
		close_stream(&server->sinks[i]);
	if (server->context) {
		restore_sinks(server);
		wait_until(server, has_sent_all);
		pa_context_disconnect(server->context);
		pa_context_unref(server->context);
	}
	if (server->loop)
		pa_mainloop_free(server->loop);
	free(server);
}
