/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "base/language.h"
#include "config/table.h"

struct general_settings {
	char profile[128];
	const struct language *language;
	double alarm_after;
	bool debug;
};

struct source_settings {
	char location[200];
	char devices[64];
	char labels[200];
	char channels[128];
	int rate;
	int gain;
	double speed;
	bool lead_off, right_leg_drive;
};

extern const struct section general_sections[];
