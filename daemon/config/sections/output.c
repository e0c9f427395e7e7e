// SPDX-License-Identifier: GPL-2.0-or-later
#include "config/settings.h"

static const char *const devices[] = { "uinput", "gadget", "none", NULL };

#define SECTION struct output_settings
static const struct setting output[] = {
	CHOICE("Device", device, "uinput", devices,
	       "Where pointer and key events go: to this computer, or over USB to another."),
	TEXT("Layout", layout, "",
	     "The desktop's keyboard layout, such as `us` or `es`. Empty takes the one in "
	     "`/etc/default/keyboard`."),
	TEXT("Variant", variant, "", "The variant of `Layout`, such as `nodeadkeys`."),
	NUMBER("KeyTime", key_time, "0.008", 0.002, 0.1, "s",
	       "Between one key event and the next. Raise it if a remote desktop loses letters."),
	{},
};
#undef SECTION

#define SECTION struct sound_settings
static const struct setting sound[] = {
	FLAG("Enabled", enabled, "yes",
	     "Play tones and speech. The alarm, and the warning before a call, sound regardless."),
	FLAG("Notices", notices, "yes", "Speak warnings as well as showing them."),
	INTEGER("Volume", volume, "80", 0, 100, "%", "Of tones and speech."),
	INTEGER("AlarmVolume", alarm_volume, "100", 20, 100, "%",
		"Of the carer's alarm, and of the warning before a call."),
	TEXT("Device", device, "",
	     "An ALSA device, such as `sysdefault:CARD=Headphones`, that alone gets the tones and "
	     "scanning cues. Words and the alarm play on it and on every other loudspeaker."),
	TEXT("Voice", voice, "",
	     "A name from `spd-say --list-synthesis-voices`. Empty takes the language's own."),
	INTEGER("SpeechRate", speech_rate, "0", -100, 100, NULL, "Higher speaks faster."),
	{},
};

const struct section output_sections[] = {
	{ "Output", SECTION_AT(output), output, "The mouse and keyboard." },
	{ "Sound", SECTION_AT(sound), sound, "Tones, speech and the alarm." },
	{},
};
