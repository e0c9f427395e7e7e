// SPDX-License-Identifier: GPL-2.0-or-later
/* The session's end of output/sound/relay.h: the sound server if there is one, or else ALSA. */
#include "overlay/sound.h"

#include <glib.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "output/backup-alarm.h"
#include "output/sound/mixer.h"
#include "output/sound/packet.h"
#include "overlay/sound-server.h"

/* With no block for this long, the sound is over. */
#define IDLE_MS 1000
#define ALSA_WAIT_MS 100
#define RECONNECT_SECONDS 1

/* At most one of @server and @alsa is open. */
struct desktop {
	struct sound_server *server;
	struct player alsa;
	struct mixer *mixer;
	double retry_at;
};

static bool is_open(const struct desktop *desktop)
{
	return desktop->server || desktop->alsa.pcm;
}

static void close_desktop(struct desktop *desktop)
{
	sound_server_free(TAKE_PTR(desktop->server));
	mixer_restore(TAKE_PTR(desktop->mixer));
	player_close(&desktop->alsa);
}

static bool play_on_alsa(struct desktop *desktop, const struct relay_block *packet,
			 struct relay_answer *answer)
{
	answer->cards = player_card(&desktop->alsa);
	if (answer->cards & packet->taken)
		return true;
	if (!packet->urgent)
		mixer_restore(TAKE_PTR(desktop->mixer));
	else if (answer->cards && !desktop->mixer)
		desktop->mixer = mixer_raise(desktop->alsa.card);
	answer->heard = player_write(&desktop->alsa, &packet->block, ALSA_WAIT_MS);
	return answer->heard;
}

static struct relay_answer play(struct desktop *desktop, const struct relay_block *packet)
{
	struct relay_answer answer = {};

	if (clock_seconds() - packet->made_at > RELAY_LATE_SECONDS)
		return answer;
	if (!is_open(desktop) && player_may_retry(&desktop->retry_at)) {
		desktop->server = sound_server_new();
		if (!desktop->server)
			player_open(&desktop->alsa, "default");
	}
	if (desktop->server ? !sound_server_play(desktop->server, packet, &answer) :
			      !play_on_alsa(desktop, packet, &answer))
		close_desktop(desktop);
	return answer;
}

/* Returns when the other end hangs up or cannot be reached. */
static void follow(const char *path)
{
	_cleanup_(closep) int fd = packet_connect(path);
	_cleanup_(close_desktop) struct desktop desktop = {};

	while (fd >= 0) {
		struct pollfd readable = { fd, POLLIN, 0 };
		struct relay_answer answer;
		struct relay_block packet;

		if (poll(&readable, 1, is_open(&desktop) ? IDLE_MS : -1) <= 0) {
			close_desktop(&desktop);
			continue;
		}
		if (recv(fd, &packet, sizeof(packet), 0) != sizeof(packet))
			return;
		answer = play(&desktop, &packet);
		if (send(fd, &answer, sizeof(answer), MSG_NOSIGNAL) < 0)
			return;
	}
}

static void *run(void *path)
{
	for (;;) {
		follow(path);
		sleep(RECONNECT_SECONDS);
	}
	return NULL;
}

void sound_start(void)
{
	g_thread_unref(g_thread_new("sound", run, RELAY_FOLDER "/" RELAY_SOCKET_NAME));
	g_thread_unref(
		g_thread_new("backup-alarm", run, BACKUP_ALARM_FOLDER "/" RELAY_SOCKET_NAME));
}
