// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests that the alarm and speech have a loudspeaker to reach, and that there is a voice. */

#include <poll.h>
#include <sys/socket.h>

#include "base/text.h"
#include "doctor/probes.h"
#include "doctor/steps.h"
#include "output/sound/mixer.h"
#include "output/sound/packet.h"
#include "output/sound/player.h"
#include "output/sound/voice.h"

/* The synthesiser may have to start first, on a slow board. */
#define SPEECH_WAIT_MS 30000
/* The kernel keeps 15 letters of a program's name. */
#define OVERLAY_PROCESS "bioinput-overla"

/* "name (process 12)", for the program that is playing on the card. */
static struct probe_text find_player(int card)
{
	struct probe_text result;
	char node[32];

	snprintf(node, sizeof(node), "/dev/snd/pcmC%dD0p", card);
	result = probe_reader(node);
	if (!result.text[0])
		TEXT_COPY(result.text, "another program");
	return result;
}

static bool examine_card(struct findings *findings, int card)
{
	_cleanup_(player_close) struct player player = {};
	bool is_free = player_open_card(&player, card);
	_cleanup_(freep) char *name = NULL;

	if (snd_card_get_name(card, &name) < 0)
		return false;
	if (!is_free && player.failure != -EBUSY) {
		step_skipped(findings, "Loudspeaker", "%s does not play: %s.", name,
			     snd_strerror(player.failure));
	} else if (mixer_jacks_are_empty(card)) {
		step_skipped(findings, "Loudspeaker", "Nothing is plugged into %s.", name);
	} else if (!is_free && !probe_is_running(OVERLAY_PROCESS)) {
		step_warning(findings, "Loudspeaker",
			     "%s is held by %s, so the alarm cannot reach it. Run bioinput-overlay "
			     "in the desktop's session, or stop that program.",
			     name, find_player(card).text);
	} else if (mixer_is_muted(card)) {
		step_warning(findings, "Loudspeaker",
			     "%s is muted. The alarm turns it up, but speech is not heard. Use the "
			     "desktop's volume control, or \"alsamixer -c %d\".",
			     name, card);
		return true;
	} else {
		return step_ok(findings, "Loudspeaker", "%s plays%s.", name,
			       is_free ? "" : " through the desktop");
	}
	return false;
}

static bool examine_chosen(struct findings *findings, const char *device)
{
	_cleanup_(player_close) struct player player = {};

	if (player_open(&player, device))
		return step_ok(findings, "Loudspeaker", "Sound.Device, %s, plays.", device);
	step_warning(findings, "Loudspeaker",
		     "Sound.Device, %s, does not play: %s. Choose one from \"aplay -L\", or run "
		     "\"bioinput set --unset Sound.Device\".",
		     device, snd_strerror(player.failure));
	return false;
}

void examine_loudspeakers(struct findings *findings, const struct sound_settings *settings)
{
	bool found = settings->device[0] && examine_chosen(findings, settings->device);
	int card = -1;

	while (snd_card_next(&card) == 0 && card >= 0 && card < CARDS_MAX)
		found |= examine_card(findings, card);
	if (found)
		step_ok(findings, "Loudspeaker",
			"Only an ear can tell that one is switched on. Run \"bioinput alarm "
			"test\", "
			"and listen from where the carer will be.");
	else
		step_warning(findings, "Loudspeaker",
			     "No sound card can play the alarm. Plug in a USB loudspeaker.%s",
			     geteuid() == 0 ? "" : " If there is one, run this with sudo.");
}

/* Hangs up at the first block that is not silence. */
static bool voice_answers(int fd, const struct settings *settings)
{
	struct speech_request request;
	struct block block;

	speech_request_init(&request, &settings->sound, settings->general.language, "1");
	if (send(fd, &request, sizeof(request), MSG_NOSIGNAL) < 0)
		return false;
	while (poll(&(struct pollfd){ fd, POLLIN, 0 }, 1, SPEECH_WAIT_MS) > 0 &&
	       recv(fd, &block, sizeof(block), 0) == sizeof(block))
		if (memcmp(&block, &(struct block){}, sizeof(block)) != 0)
			return true;
	return false;
}

void examine_speech(struct findings *findings, const struct settings *settings)
{
	_cleanup_(closep) int fd = packet_connect(speech_socket());

	if (fd < 0 && errno == EACCES)
		step_skipped(findings, "Speech", "You may not use the voice. Run this with sudo.");
	else if (fd < 0)
		step_warning(findings, "Speech",
			     "The voice is not listening. Run \"sudo systemctl start "
			     "bioinput-speech.socket\".");
	else if (!voice_answers(fd, settings))
		step_warning(findings, "Speech",
			     "The voice makes no sound. Install speech-dispatcher and "
			     "speech-dispatcher-espeak-ng%s, and see \"journalctl -u "
			     "bioinput-speech\".",
			     settings->sound.voice[0] ? ", check Sound.Voice" : "");
	else if (!settings->sound.enabled || settings->sound.volume == 0)
		step_warning(findings, "Speech",
			     "The voice works, but the person's words are not spoken. Run "
			     "\"bioinput set %s\".",
			     settings->sound.enabled ? "--unset Sound.Volume" :
						       "Sound.Enabled=yes");
	else
		step_ok(findings, "Speech", "The voice works.");
}
