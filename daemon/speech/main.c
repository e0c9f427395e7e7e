// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * bioinput-speech turns the daemon's text into sound and hands that back, so that the daemon alone
 * decides where it plays. It runs a private speech-dispatcher whose ALSA device is a pipe.
 *
 * Whatever goes wrong, it exits: systemd ends the dispatcher too, and starts both again for the
 * next request.
 */
#include <fcntl.h>
#include <libspeechd.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/error.h"
#include "base/log.h"
#include "base/paths.h"
#include "base/text.h"
#include "output/sound/speech-protocol.h"

#define DISPATCHER "speech-dispatcher"
/* In the unit's runtime directory, which is the working directory. */
#define AUDIO_PIPE "audio"
#define DISPATCHER_SOCKET "dispatcher"
/* With no progress for this long, SIGALRM ends the program. */
#define WATCHDOG_SECONDS 12
/* The dispatcher takes seconds to list its voices, and far longer on a small board. */
#define START_SECONDS 60
#define LONG_SENTENCE_BYTES 120
#define CONNECT_PAUSE_SECONDS 0.05

/* The library's callbacks take no context. */
static int finished_fd = -1;

struct synthesiser {
	SPDConnection *dispatcher;
	int audio_fd;
};

struct delivery {
	int client;
	bool cancelled;
	struct block block;
	size_t filled; /* bytes */
};

static void on_finished(size_t message, size_t client, SPDNotificationType state)
{
	eventfd_write(finished_fd, 1);
}

static void on_dispatcher_exit(int number)
{
	_exit(EXIT_FAILURE);
}

static int spawn_dispatcher(struct error *error)
{
	_cleanup_(freep) char *folder = xasprintf("%s/speech", data_directory());
	_cleanup_(freep) char *alsa = xasprintf("%s/asound.conf", folder);
	char *arguments[] = { DISPATCHER,
			      "--run-single",
			      "--timeout=0",
			      "--log-level=0",
			      "--communication-method=unix_socket",
			      "--socket-path",
			      DISPATCHER_SOCKET,
			      "--config-dir",
			      folder,
			      NULL };
	int r;

	setenv("ALSA_CONFIG_PATH", alsa, true);
	signal(SIGCHLD, on_dispatcher_exit);
	r = posix_spawnp(NULL, arguments[0], NULL, NULL, arguments, environ);
	if (r)
		return fail(error, r,
			    "cannot run speech-dispatcher: %s. Install speech-dispatcher and "
			    "speech-dispatcher-espeak-ng.",
			    strerror(r));
	return 0;
}

static int start(struct synthesiser *synthesiser, struct error *error)
{
	SPDConnectionAddress address = { .method = SPD_METHOD_UNIX_SOCKET,
					 .unix_socket_name = DISPATCHER_SOCKET };
	struct timespec pause = timespec_from_seconds(CONNECT_PAUSE_SECONDS);
	int r;

	finished_fd = eventfd(0, EFD_CLOEXEC);
	if (finished_fd < 0 || mkfifo(AUDIO_PIPE, 0600) < 0)
		return fail_file(error, errno, "make", AUDIO_PIPE);
	/* Opened for writing too, so that it never reads as ended. */
	synthesiser->audio_fd = open(AUDIO_PIPE, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (synthesiser->audio_fd < 0)
		return fail_file(error, errno, "open", AUDIO_PIPE);
	r = spawn_dispatcher(error);
	if (r < 0)
		return r;

	while (!synthesiser->dispatcher) {
		_cleanup_(freep) char *why = NULL;

		nanosleep(&pause, NULL);
		synthesiser->dispatcher = spd_open2("bioinput", "main", "bioinput",
						    SPD_MODE_THREADED, &address, 0, &why);
	}
	synthesiser->dispatcher->callback_end = on_finished;
	synthesiser->dispatcher->callback_cancel = on_finished;
	spd_set_notification_on(synthesiser->dispatcher, SPD_END);
	spd_set_notification_on(synthesiser->dispatcher, SPD_CANCEL);
	return 0;
}

/* Waits for the daemon, which takes blocks as fast as they play. */
static void deliver_block(struct delivery *delivery)
{
	alarm(WATCHDOG_SECONDS);
	send(delivery->client, &delivery->block, sizeof(delivery->block), MSG_NOSIGNAL);
	delivery->block = (struct block){};
	delivery->filled = 0;
}

static void empty_pipe(struct synthesiser *synthesiser, struct delivery *delivery)
{
	ssize_t size;

	while ((size = read(synthesiser->audio_fd, (char *)&delivery->block + delivery->filled,
			    sizeof(delivery->block) - delivery->filled)) > 0) {
		delivery->filled += size;
		if (delivery->filled == sizeof(delivery->block))
			deliver_block(delivery);
	}
}

static void collect(struct synthesiser *synthesiser, struct delivery *delivery)
{
	struct pollfd waits[] = { { finished_fd, POLLIN, 0 },
				  { synthesiser->audio_fd, POLLIN, 0 },
				  { delivery->client, POLLRDHUP, 0 } };
	eventfd_t count;

	do {
		poll(waits, ARRAY_SIZE(waits), -1);
		if (waits[2].revents) {
			waits[2].fd = -1;
			delivery->cancelled = true;
			spd_cancel(synthesiser->dispatcher);
		}
		empty_pipe(synthesiser, delivery);
	} while (!waits[0].revents);
	eventfd_read(finished_fd, &count);
}

/* ALSA fills the pipe only when a message is done, so a long text is sent a sentence at a time. */
static size_t sentence_length(const char *text)
{
	size_t length = 1;

	while (text[length] && !(text[length] == ' ' && (strchr(".?!", text[length - 1]) ||
							 length >= LONG_SENTENCE_BYTES)))
		length++;
	return length;
}

static int speak(struct synthesiser *synthesiser, const struct speech_request *request, int client,
		 struct error *error)
{
	struct delivery delivery = { .client = client };

	spd_set_language(synthesiser->dispatcher, request->language);
	/* Setting the type also forgets a named voice. */
	spd_set_voice_type(synthesiser->dispatcher, SPD_MALE1);
	if (request->voice[0])
		spd_set_synthesis_voice(synthesiser->dispatcher, request->voice);
	spd_set_voice_rate(synthesiser->dispatcher, request->rate);
	for (const char *text = request->text; *text && !delivery.cancelled;) {
		_cleanup_(freep) char *sentence =
			xasprintf("%.*s", (int)sentence_length(text), text);

		text += strlen(sentence);
		if (spd_say(synthesiser->dispatcher, SPD_MESSAGE, sentence) < 0)
			return fail(error, EIO, "speech-dispatcher refused to speak.");
		collect(synthesiser, &delivery);
	}
	if (delivery.filled)
		deliver_block(&delivery);
	send(client, "", 1, MSG_NOSIGNAL);
	return 0;
}

static bool read_request(int client, struct speech_request *request)
{
	struct pollfd state = { client, POLLRDHUP, 0 };

	if (recv(client, request, sizeof(*request), 0) != sizeof(*request))
		return false;
	request->language[sizeof(request->language) - 1] = '\0';
	request->voice[sizeof(request->voice) - 1] = '\0';
	request->text[sizeof(request->text) - 1] = '\0';
	/* The dispatcher's protocol is made of lines, and it takes only UTF-8. */
	text_make_printable(request->voice);
	for (char *at = request->text; *at; at++)
		if ((unsigned char)*at < ' ')
			*at = ' ';
	text_make_printable(request->text);
	/* A cue may have been cut short while it waited its turn. */
	return poll(&state, 1, 0) == 0;
}

/* Exiting would not mend this, and each start of a sandbox can cost the driver frames. */
static bool dispatcher_is_installed(void)
{
	return access("/usr/bin/" DISPATCHER, X_OK) == 0 ||
	       access("/usr/local/bin/" DISPATCHER, X_OK) == 0;
}

static int start_if_installed(struct synthesiser *synthesiser, struct error *error)
{
	int r;

	if (synthesiser->dispatcher || !dispatcher_is_installed())
		return 0;
	alarm(START_SECONDS);
	r = start(synthesiser, error);
	alarm(0);
	return r;
}

static int serve(struct synthesiser *synthesiser, struct error *error)
{
	_cleanup_(closep) int client = accept4(SD_LISTEN_FDS_START, NULL, NULL, SOCK_CLOEXEC);
	struct speech_request request;
	int r;

	if (client < 0)
		return fail_file(error, errno, "accept a request on", SPEECH_SOCKET);
	r = start_if_installed(synthesiser, error);
	if (!synthesiser->dispatcher)
		return r;
	alarm(WATCHDOG_SECONDS);
	if (read_request(client, &request))
		r = speak(synthesiser, &request, client, error);
	alarm(0);
	return r;
}

int main(int argc, char **argv)
{
	struct synthesiser synthesiser = {};
	struct error error;
	int r;

	if (sd_listen_fds(true) != 1) {
		log_error("this is bioinputd's voice, and systemd starts it when it is needed. "
			  "Run \"sudo systemctl start bioinput-speech.socket\".");
		return 2;
	}
	/* Starting takes seconds, which the warning before a call cannot wait. */
	r = start_if_installed(&synthesiser, &error);
	while (r == 0)
		r = serve(&synthesiser, &error);
	log_error("%s", error.message);
	return EXIT_FAILURE;
}
