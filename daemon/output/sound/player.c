// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/player.h"

#include "base/clock.h"

#define RETRY_SECONDS 0.35

static void say_nothing(const char *file, int line, const char *function, int code,
			const char *format, ...)
{
}

static bool set_format(snd_pcm_t *pcm)
{
	snd_pcm_uframes_t period = BLOCK_SAMPLES, buffer = (size_t)BLOCK_SAMPLES * BUFFER_BLOCKS;
	snd_pcm_hw_params_t *hardware;
	snd_pcm_sw_params_t *software;

	snd_pcm_hw_params_alloca(&hardware);
	snd_pcm_sw_params_alloca(&software);
	return snd_pcm_hw_params_any(pcm, hardware) >= 0 &&
	       snd_pcm_hw_params_set_access(pcm, hardware, SND_PCM_ACCESS_RW_INTERLEAVED) >= 0 &&
	       snd_pcm_hw_params_set_format(pcm, hardware, SND_PCM_FORMAT_S16) >= 0 &&
	       snd_pcm_hw_params_set_channels(pcm, hardware, 1) >= 0 &&
	       snd_pcm_hw_params_set_rate(pcm, hardware, SOUND_RATE, 0) >= 0 &&
	       snd_pcm_hw_params_set_period_size_near(pcm, hardware, &period, NULL) >= 0 &&
	       snd_pcm_hw_params_set_buffer_size_near(pcm, hardware, &buffer) >= 0 &&
	       snd_pcm_hw_params(pcm, hardware) >= 0 &&
	       snd_pcm_sw_params_current(pcm, software) >= 0 &&
	       snd_pcm_sw_params_set_start_threshold(
		       pcm, software,
		       MIN(buffer, MAX(2 * period, (size_t)BLOCK_SAMPLES * START_BLOCKS))) >= 0 &&
	       snd_pcm_sw_params(pcm, software) >= 0;
}

bool player_may_retry(double *retry_at)
{
	double now = clock_seconds();

	if (now < *retry_at)
		return false;
	*retry_at = now + RETRY_SECONDS;
	return true;
}

static int find_card(snd_pcm_t *pcm)
{
	snd_pcm_info_t *info;

	snd_pcm_info_alloca(&info);
	return snd_pcm_info(pcm, info) < 0 ? -1 : snd_pcm_info_get_card(info);
}

bool player_open(struct player *player, const char *device)
{
	if (player->pcm)
		return true;
	/* A missing or busy card is tried again and again, and ALSA would log each try. */
	snd_lib_error_set_handler(say_nothing);
	player->failure =
		snd_pcm_open(&player->pcm, device, SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
	if (player->failure < 0) {
		player->pcm = NULL;
		return false;
	}
	if (!set_format(player->pcm)) {
		player->failure = -EINVAL;
		player_close(player);
		return false;
	}
	player->card = find_card(player->pcm);
	player->took_at = clock_seconds();
	return true;
}

bool player_open_card(struct player *player, int card)
{
	char device[32];

	/* Not "default": that is usually a session's sound server. */
	snprintf(device, sizeof(device), "sysdefault:%d", card);
	return player_open(player, device);
}

card_set player_card(const struct player *player)
{
	return player->pcm ? CARD(player->card) : 0;
}

bool player_write(struct player *player, const struct block *block, int wait_ms)
{
	snd_pcm_sframes_t written;

	if (!player->pcm)
		return false;
	if (wait_ms)
		snd_pcm_wait(player->pcm, wait_ms);
	written = snd_pcm_writei(player->pcm, block->samples, BLOCK_SAMPLES);
	/* After an underrun or a suspend. */
	if ((written == -EPIPE || written == -ESTRPIPE) && snd_pcm_prepare(player->pcm) == 0)
		written = snd_pcm_writei(player->pcm, block->samples, BLOCK_SAMPLES);

	if (written > 0)
		player->took_at = clock_seconds();
	else if (written != -EAGAIN || clock_seconds() - player->took_at > STALL_SECONDS)
		player_close(player);
	return player->pcm;
}

void player_close(struct player *player)
{
	if (player->pcm)
		snd_pcm_close(TAKE_PTR(player->pcm));
}
