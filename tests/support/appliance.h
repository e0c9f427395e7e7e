/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A whole pipeline, from frames to what is heard in the room. */

#include "pipeline/pipeline.h"

struct appliance {
	struct pipeline *pipeline;
	int alarms, warnings;
	char last_notice[128];
	double alarm_at, warning_at; /* the first */
	int outputs; /* phrases, keys, texts and clicks */
	int outputs_in_alarm;
};

/* @assignments is a text like "General.Profile=talk Help.Run=no". */
int appliance_start(struct appliance *appliance, const char *assignments,
		    const struct stream_format *format, struct error *error);
/* As a reload does it. */
int appliance_configure(struct appliance *appliance, const char *assignments, struct error *error);
/* Safe on a zeroed appliance. */
void appliance_stop(struct appliance *appliance);
#define _appliance_ _cleanup_(appliance_stop) struct appliance
