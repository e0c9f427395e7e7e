// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/mixer.h"

#include <alsa/asoundlib.h>

#include "base/alloc.h"
#include "base/text.h"

#define CHANNELS 2

static const char *const control_names[] = { "Master", "PCM", "Speaker", "Headphone" };

struct level {
	long volume;
	int on;
};

struct mixer {
	int card;
	char name[16];
	snd_mixer_t *handle;
	struct level before[ARRAY_SIZE(control_names)][CHANNELS];
};

static snd_mixer_elem_t *find_control(struct mixer *mixer, size_t index)
{
	snd_mixer_selem_id_t *id;

	snd_mixer_selem_id_alloca(&id);
	snd_mixer_selem_id_set_name(id, control_names[index]);
	return snd_mixer_find_selem(mixer->handle, id);
}

/* ALSA refuses, harmlessly, a channel, volume or switch that the control lacks. */
static void set_level(snd_mixer_elem_t *control, int channel, struct level level)
{
	snd_mixer_selem_set_playback_volume(control, channel, level.volume);
	snd_mixer_selem_set_playback_switch(control, channel, level.on);
}

static void raise_control(snd_mixer_elem_t *control, struct level before[CHANNELS])
{
	long least = 0, most = 0, loud;

	snd_mixer_selem_get_playback_volume_range(control, &least, &most);
	loud = least + (long)(LOUD_SHARE * (most - least));
	for (int i = 0; i < CHANNELS; i++) {
		snd_mixer_selem_get_playback_volume(control, i, &before[i].volume);
		snd_mixer_selem_get_playback_switch(control, i, &before[i].on);
	}
	for (int i = 0; i < CHANNELS; i++)
		set_level(control, i, (struct level){ MAX(before[i].volume, loud), 1 });
}

/* Never left open: the kernel cannot finish removing an unplugged card until it is closed. */
static bool open_mixer(struct mixer *mixer, int card)
{
	mixer->card = card;
	snprintf(mixer->name, sizeof(mixer->name), "hw:%d", card);
	if (snd_mixer_open(&mixer->handle, 0) < 0)
		return false;
	if (snd_mixer_attach(mixer->handle, mixer->name) >= 0 &&
	    snd_mixer_selem_register(mixer->handle, NULL, NULL) >= 0 &&
	    snd_mixer_load(mixer->handle) >= 0)
		return true;
	snd_mixer_close(mixer->handle);
	return false;
}

struct mixer *mixer_raise(int card)
{
	_cleanup_(freep) struct mixer *mixer = new0(struct mixer, 1);

	if (!open_mixer(mixer, card))
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(control_names); i++) {
		snd_mixer_elem_t *control = find_control(mixer, i);

		if (control)
			raise_control(control, mixer->before[i]);
	}
	snd_mixer_close(mixer->handle);
	return TAKE_PTR(mixer);
}

void mixer_restore(struct mixer *mixer)
{
	if (!mixer || !open_mixer(mixer, mixer->card)) {
		free(mixer);
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(control_names); i++) {
		snd_mixer_elem_t *control = find_control(mixer, i);

		for (int channel = 0; control && channel < CHANNELS; channel++)
			set_level(control, channel, mixer->before[i][channel]);
	}
	snd_mixer_close(mixer->handle);
	free(mixer);
}

static bool control_is_silent(snd_mixer_elem_t *control)
{
	struct level level = { .on = 1 };
	long least = 0, most = 0;

	snd_mixer_selem_get_playback_volume_range(control, &least, &most);
	snd_mixer_selem_get_playback_volume(control, 0, &level.volume);
	snd_mixer_selem_get_playback_switch(control, 0, &level.on);
	return !level.on || (most > least && level.volume == least);
}

bool mixer_is_muted(int card)
{
	struct mixer mixer;
	snd_mixer_elem_t *control = NULL;
	bool muted;

	if (!open_mixer(&mixer, card))
		return false;
	/* The first is the main one. Of Speaker and Headphone, one is often off on purpose. */
	for (size_t i = 0; i < ARRAY_SIZE(control_names) && !control; i++)
		control = find_control(&mixer, i);
	muted = control && control_is_silent(control);
	snd_mixer_close(mixer.handle);
	return muted;
}

/* The kernel names these "Headphone Jack", "HDMI/DP,pcm=3 Jack", "Front Mic Jack" and so on. */
static bool is_output_jack(const char *name)
{
	return text_ends_with(name, " Jack") && !strstr(name, "Mic") && !strstr(name, "Input") &&
	       !text_ends_with(name, "Line Jack");
}

bool mixer_jacks_are_empty(int card)
{
	struct mixer mixer;
	bool has_jack = false, has_speaker = false;
	snd_ctl_elem_value_t *value;
	snd_hctl_t *controls;

	if (!open_mixer(&mixer, card))
		return false;
	snd_ctl_elem_value_alloca(&value);
	snd_mixer_get_hctl(mixer.handle, mixer.name, &controls);
	for (snd_hctl_elem_t *at = snd_hctl_first_elem(controls); at; at = snd_hctl_elem_next(at)) {
		const char *name = snd_hctl_elem_get_name(at);

		if (is_output_jack(name) && snd_hctl_elem_read(at, value) >= 0) {
			has_jack = true;
			has_speaker |= snd_ctl_elem_value_get_boolean(value, 0);
		} else if (strstr(name, "Speaker")) {
			/* One that is built in has no jack. */
			has_speaker = true;
		}
	}
	snd_mixer_close(mixer.handle);
	return has_jack && !has_speaker;
}
