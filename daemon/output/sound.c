// SPDX-License-Identifier: GPL-2.0-or-later
#include "output/sound.h"

#include "base/alloc.h"

struct sound {
	enum language language;
};

struct sound *sound_new(const struct settings *settings)
{
	struct sound *sound = new0(struct sound, 1);

	sound_configure(sound, settings);
	return sound;
}

void sound_free(struct sound *sound)
{
	free(sound);
}

void sound_configure(struct sound *sound, const struct settings *settings)
{
	sound->language = settings->general.language;
}

void sound_perform(struct sound *sound, const struct action *action)
{
}

const char *sound_trouble(struct sound *sound)
{
	return NULL;
}
