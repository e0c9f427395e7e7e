/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What the settings ask of one input: its switches, and the directions that it moves in. */

#include "config/settings.h"

#define MAX_JOBS (DIRECTION_COUNT + MAX_SWITCHES + 1)

struct job_of_input {
	const char *name; /* "left", "click", "switch2" */
	const char *binding; /* "input1:3" */
	const char *part; /* what follows the input's name: ":3", ".axis:-" or "" */
};

/* The jobs point into @settings. Returns how many. */
size_t jobs_list(const struct settings *settings, size_t input, struct job_of_input jobs[MAX_JOBS]);

/* A job's name as the person reads it. Any other name is returned as it is. */
const char *job_title(const char *name, const struct language *language);
