/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

enum output_device {
	OUTPUT_UINPUT,
	OUTPUT_GADGET,
	OUTPUT_NONE,
};

#define LAYOUT_NAME_SIZE 40

struct output_settings {
	enum output_device device;
	char layout[LAYOUT_NAME_SIZE], variant[LAYOUT_NAME_SIZE];
	double key_time;
};

struct sound_settings {
	bool enabled;
	bool notices;
	int volume, alarm_volume;
	char device[64];
	char voice[64];
	int speech_rate;
};

extern const struct section output_sections[];
