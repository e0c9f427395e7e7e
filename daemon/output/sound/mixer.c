// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound/mixer.h"

#include <alsa/asoundlib.h>

#include "base/alloc.h"

/* Of a control's range, which is usually in decibels. */
#define LOUD_SHARE 0.9
#define CHANNELS 2

static const char *const control_names[] = { "Master", "PCM", "Speaker", "Headphone" };

struct level {
	long volume;
	int on;
};

struct mixer {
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
static bool open_mixer(struct mixer *mixer)
{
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

	snprintf(mixer->name, sizeof(mixer->name), "hw:%d", card);
	if (!open_mixer(mixer))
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
	if (!mixer || !open_mixer(mixer)) {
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
