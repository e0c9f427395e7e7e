/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

#define MAX_INPUTS 6
#define CONTROL_NAME_SIZE 32
#define NORMAL_SENSITIVITY 5

struct input_settings {
	char detector[16];
	char method[24];
	char name[16];
	char channels[128];
	char model[200];
	char montage[200];
	char eye_channels[64];
	/* From here on, a change takes effect without starting the detector afresh. */
	double sensitivity;
	double press, release;
	double maximum, dead_zone, gain;
};

#define INPUT_TUNABLE_AT offsetof(struct input_settings, sensitivity)

extern const struct section input_sections[];
