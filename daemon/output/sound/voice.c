// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/voice.h"

#include <errno.h>
#include <sys/socket.h>

#include "base/alloc.h"
#include "base/text.h"
#include "output/sound/packet.h"

/* The synthesiser may have to start first, on a slow board. */
#define PATIENCE_BLOCKS (15 / BLOCK_SECONDS)
#define RETRY_BLOCKS 25
#define TRIES 3

const char *speech_socket(void)
{
	return getenv("SPEECH_SOCKET") ?: SPEECH_SOCKET;
}

void speech_request_init(struct speech_request *request, const struct sound_settings *settings,
			 const struct language *language, const char *text)
{
	*request = (struct speech_request){ .rate = settings->speech_rate };
	language_tag(language, request->language);
	TEXT_COPY(request->voice, settings->voice);
	TEXT_COPY(request->text, text);
}

void voice_init(struct voice *voice, const char *socket_path)
{
	*voice = (struct voice){ .socket_path = socket_path, .fd = -1 };
}

static void hang_up(struct voice *voice)
{
	closep(&voice->fd);
	voice->fd = -1;
	voice->waited_blocks = 0;
	voice->speaking = false;
}

static void drop(struct voice *voice, size_t index)
{
	if (index == 0) {
		hang_up(voice);
		voice->tries = 0;
	}
	free(voice->queue[index].request);
	memmove(voice->queue + index, voice->queue + index + 1,
		(--voice->count - index) * sizeof(struct utterance));
}

void voice_clear(struct voice *voice)
{
	while (voice->count)
		drop(voice, voice->count - 1);
}

void voice_add(struct voice *voice, const struct speech_request *request, bool is_cue)
{
	/* A cue can only be last, because whatever follows one removes it. */
	if (voice->count && voice->queue[voice->count - 1].is_cue)
		drop(voice, voice->count - 1);
	if (voice->count == UTTERANCES_MAX) {
		voice->failed = true;
		return;
	}
	voice->queue[voice->count++] = (struct utterance){
		memcpy(new0(struct speech_request, 1), request, sizeof(*request)), is_cue
	};
}

/* Returns false if words are lost. */
static bool try_again(struct voice *voice)
{
	bool is_cue = voice->queue[0].is_cue;

	hang_up(voice);
	if (++voice->tries < TRIES && !is_cue)
		return true;
	voice->failed = true;
	drop(voice, 0);
	return is_cue;
}

static bool ask(struct voice *voice)
{
	voice->fd = packet_connect(voice->socket_path);
	return voice->fd >= 0 && send(voice->fd, voice->queue[0].request,
				      sizeof(struct speech_request), MSG_NOSIGNAL) >= 0;
}

bool voice_mix(struct voice *voice, double volume, struct block *block)
{
	struct block speech;
	ssize_t size;

	if (voice->fd < 0) {
		if (!voice->count || (voice->tries && voice->waited_blocks++ < RETRY_BLOCKS))
			return true;
		if (!ask(voice))
			return try_again(voice);
	}
	size = recv(voice->fd, &speech, sizeof(speech), 0);
	if (size == sizeof(speech)) {
		for (size_t i = 0; i < BLOCK_SAMPLES; i++)
			block_add(block, i, volume * speech.samples[i]);
		voice->waited_blocks = 0;
		voice->speaking = true;
		voice->failed = false;
	} else if (size == 1) {
		drop(voice, 0);
	} else if (size >= 0 || errno != EAGAIN || ++voice->waited_blocks > PATIENCE_BLOCKS) {
		return try_again(voice);
	}
	return true;
}
