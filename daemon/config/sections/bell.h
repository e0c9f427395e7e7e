/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include "config/table.h"

struct bell_settings {
	char line[64];
	bool active_low;
	double repeat, pulse;
	double dead_after;
};

struct mqtt_settings {
	char broker[128];
	int port;
	char user[64];
	bool tls;
	char ca_file[128];
	char topic[80];
	char discovery[64];
};

extern const struct section bell_sections[];
