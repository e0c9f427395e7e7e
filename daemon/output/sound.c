// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The caller only posts requests. A thread mixes tones, speech and the alarm into a block every
 * 20 ms by its own clock, so a device that stalls cannot hold up the others.
 */
#include "output/sound.h"

#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/socket.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "output/sound/speakers.h"
#include "output/sound/tones.h"
#include "output/sound/voice.h"
#include "output/sound/warning.h"

/* Silence follows each sound, so that it plays out and the next finds the device open. */
#define LINGER_BLOCKS 100
/* Longer than it takes to find another way to play, and shorter than the lingering. */
#define UNHEARD_BLOCKS 75
/* While nothing can be heard, a silent block this often finds a loudspeaker that is back. */
#define PROBE_MS 400
/* Two falling notes stand in for words that could not be spoken. */
#define WORDLESS_HIGH_HERTZ 400
#define WORDLESS_LOW_HERTZ 300
#define WORDLESS_NOTE_SECONDS 0.25
/* Loudspeakers stay turned up until what is in their buffers has been played. */
#define URGENT_TAIL_BLOCKS 15
#define CATCH_UP_SECONDS 0.1
#define STACK_BYTES ((size_t)512 * 1024)

struct request {
	enum action_type type;
	double hertz, seconds;
	char text[SPEECH_TEXT_SIZE];
};

struct preferences {
	struct sound_settings sound;
	const struct language *language;
};

struct sound {
	pthread_t thread;
	bool has_thread;
	int post_fd, collect_fd;
	atomic_bool alarm, stopping;
	atomic_bool unheard, unspoken, has_overlay;

	pthread_mutex_t lock; /* guards @preferences, which only the caller changes */
	struct preferences preferences;

	/* The rest is the thread's. */
	struct tones tones;
	struct voice voice;
	struct warning warning;
	struct speakers speakers;
	uint64_t alarm_blocks;
	unsigned int linger_blocks, urgent_blocks, unheard_blocks;
	bool last_was_heard;
};

static struct preferences read_preferences(struct sound *sound)
{
	struct preferences preferences;

	pthread_mutex_lock(&sound->lock);
	preferences = sound->preferences;
	pthread_mutex_unlock(&sound->lock);
	return preferences;
}

static void add_speech(struct sound *sound, const struct request *request)
{
	struct preferences preferences = read_preferences(sound);
	struct speech_request speech;

	speech_request_init(&speech, &preferences.sound, preferences.language, request->text);
	if (request->type == ACTION_WARNING) {
		voice_clear(&sound->voice);
		warning_start(&sound->warning, &speech);
	} else {
		voice_add(&sound->voice, &speech, request->type == ACTION_CUE);
	}
}

static void collect_requests(struct sound *sound)
{
	struct request request;

	while (recv(sound->collect_fd, &request, sizeof(request), MSG_DONTWAIT) > 0) {
		if (request.type == ACTION_TONE)
			tones_add(&sound->tones, request.hertz, request.seconds);
		else if (request.type == ACTION_ALARM && sound->alarm)
			warning_stop(&sound->warning);
		else if (request.text[0])
			add_speech(sound, &request);
	}
}

static bool has_sound(struct sound *sound)
{
	return sound->alarm || sound->tones.count || sound->voice.count ||
	       warning_is_on(&sound->warning);
}

/* Loudness is heard roughly as the square root of amplitude. */
static double amplitude(int percent)
{
	return percent * percent / 1e4;
}

/* It takes two heard blocks in a row: an overlay's first counts as heard before it answers. */
static void note_whether_heard(struct sound *sound, bool heard)
{
	if (!heard)
		sound->unheard_blocks = MIN(sound->unheard_blocks + 1, UNHEARD_BLOCKS);
	else if (sound->last_was_heard)
		sound->unheard_blocks = 0;
	sound->last_was_heard = heard;
	sound->unheard = sound->unheard_blocks == UNHEARD_BLOCKS;
}

static void mix_voice(struct sound *sound, double volume, struct mix *mix)
{
	bool is_cue = sound->voice.count && sound->voice.queue[0].is_cue;

	if (voice_mix(&sound->voice, volume, is_cue ? &mix->guidance : &mix->aloud))
		return;
	tones_add(&sound->tones, WORDLESS_HIGH_HERTZ, WORDLESS_NOTE_SECONDS);
	tones_add(&sound->tones, WORDLESS_LOW_HERTZ, WORDLESS_NOTE_SECONDS);
}

static void play_block(struct sound *sound)
{
	struct sound_settings settings = read_preferences(sound).sound;
	bool alarm = sound->alarm, warning = warning_is_on(&sound->warning);
	struct mix mix = {};

	tones_mix(&sound->tones, amplitude(settings.volume), &mix.guidance);
	if (warning)
		warning_mix(&sound->warning, amplitude(settings.alarm_volume), &mix.aloud);
	else
		mix_voice(sound, amplitude(settings.volume), &mix);
	/* The alarm would drown the warning's words, so it pauses for them. */
	if (alarm && !sound->warning.voice.speaking)
		alarm_mix(sound->alarm_blocks, amplitude(settings.alarm_volume), &mix.aloud);
	sound->alarm_blocks = alarm ? sound->alarm_blocks + 1 : 0;

	if (alarm || warning)
		sound->urgent_blocks = URGENT_TAIL_BLOCKS;
	mix.urgent = sound->urgent_blocks > 0;
	sound->urgent_blocks -= mix.urgent;
	note_whether_heard(sound, speakers_write(&sound->speakers, settings.device, &mix));
	sound->unspoken = sound->voice.failed;
}

static void rest(struct sound *sound)
{
	struct pollfd waits[] = { { sound->collect_fd, POLLIN, 0 },
				  relay_pollfd(&sound->speakers.relay) };

	speakers_rest(&sound->speakers);
	if (poll(waits, ARRAY_SIZE(waits), sound->unheard ? PROBE_MS : -1) == 0)
		play_block(sound);
}

static void *run(void *context)
{
	struct sound *sound = context;
	double due = 0;

	/* Detection may have a real-time priority, and comes first. */
	pthread_setschedparam(pthread_self(), SCHED_OTHER, &(struct sched_param){});
	for (collect_requests(sound); !sound->stopping; collect_requests(sound)) {
		struct timespec until;

		relay_update(&sound->speakers.relay);
		sound->has_overlay = sound->speakers.relay.fd >= 0;
		if (has_sound(sound))
			sound->linger_blocks = LINGER_BLOCKS;
		if (!sound->linger_blocks) {
			rest(sound);
			continue;
		}
		sound->linger_blocks--;
		play_block(sound);
		/* After a rest this makes several blocks at once, to start the device sooner. */
		due = MAX(due, clock_seconds() - CATCH_UP_SECONDS) + BLOCK_SECONDS;
		until = timespec_from_seconds(due);
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	}
	speakers_rest(&sound->speakers);
	return NULL;
}

static bool start_thread(struct sound *sound)
{
	pthread_attr_t attributes;
	sigset_t all;
	int pair[2], r;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair) < 0)
		return false;
	sound->post_fd = pair[0];
	sound->collect_fd = pair[1];

	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setsigmask_np(&attributes, &all);
	pthread_attr_setstacksize(&attributes, STACK_BYTES);
	r = pthread_create(&sound->thread, &attributes, run, sound);
	pthread_attr_destroy(&attributes);
	return r == 0;
}

struct sound *sound_new(const struct settings *settings)
{
	struct sound *sound = new0(struct sound, 1);

	sound->post_fd = sound->collect_fd = -1;
	pthread_mutex_init(&sound->lock, NULL);
	sound_configure(sound, settings);
	voice_init(&sound->voice, speech_socket());
	warning_init(&sound->warning, speech_socket());
	relay_init(&sound->speakers.relay, getenv("RUNTIME_DIRECTORY"));
	sound->has_thread = start_thread(sound);
	sound->unheard = !sound->has_thread;
	if (!sound->has_thread)
		log_error("Cannot start the thread for sound. Check the unit's limits.");
	return sound;
}

void sound_free(struct sound *sound)
{
	if (!sound)
		return;
	sound->stopping = true;
	closep(&sound->post_fd);
	if (sound->has_thread)
		pthread_join(sound->thread, NULL);
	closep(&sound->collect_fd);
	voice_clear(&sound->voice);
	warning_stop(&sound->warning);
	relay_close(&sound->speakers.relay);
	pthread_mutex_destroy(&sound->lock);
	free(sound);
}

void sound_configure(struct sound *sound, const struct settings *settings)
{
	pthread_mutex_lock(&sound->lock);
	sound->preferences = (struct preferences){ settings->sound, settings->general.language };
	pthread_mutex_unlock(&sound->lock);
}

static void post(struct sound *sound, const struct action *action, const char *text)
{
	struct request request = { action->type, action->x, action->y, "" };

	TEXT_COPY(request.text, text);
	/* The socket fills only if the thread is stuck in a driver. */
	if (send(sound->post_fd, &request,
		 offsetof(struct request, text) + strlen(request.text) + 1,
		 MSG_DONTWAIT | MSG_NOSIGNAL) < 0)
		sound->unheard = true;
}

void sound_perform(struct sound *sound, const struct action *action)
{
	const struct sound_settings *settings = &sound->preferences.sound;

	switch (action->type) {
	case ACTION_ALARM:
		/* A flag, so that it cannot be lost. The request only wakes the thread. */
		sound->alarm = action->down;
		post(sound, action, "");
		break;
	case ACTION_WARNING:
		post(sound, action, action->text);
		break;
	case ACTION_TONE:
		if (settings->enabled)
			post(sound, action, "");
		break;
	case ACTION_SPEAK:
	case ACTION_CUE:
	case ACTION_NOTICE:
		if (settings->enabled && (settings->notices || action->type != ACTION_NOTICE))
			post(sound, action, action->text);
		break;
	default:
		break;
	}
}

bool sound_has_overlay(struct sound *sound)
{
	return sound->has_overlay;
}

const char *sound_trouble(struct sound *sound)
{
	const struct language *language = sound->preferences.language;

	if (sound->unheard)
		return translate(
			language,
			"No loudspeaker works, so the alarm cannot be heard. Plug one in.");
	if (sound->unspoken)
		return translate(language, "Speech does not work. Install speech-dispatcher and "
					   "speech-dispatcher-espeak-ng.");
	return NULL;
}
