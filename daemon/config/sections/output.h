/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

enum output_device {
	OUTPUT_UINPUT,
	OUTPUT_GADGET,
	OUTPUT_NONE,
};

struct output_settings {
	enum output_device device;
};

struct sound_settings {
	bool enabled;
};

extern const struct section output_sections[];
