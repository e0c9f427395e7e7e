/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Reads a recording of any supported kind, frame by frame, in memory that does not grow with its
 * length. A path that starts with "generator:" gives simulated signals with their true events as
 * annotations; a NULL path is "generator:".
 */

#include "signal/stream.h"

/* Zeroes and NULLs leave the choice to the file. */
struct recording_options {
	const char *channels; /* to read, by label or number; by default all that are voltages */
	double rate;
	const char *unit;
};

struct annotation {
	double start, duration; /* seconds */
	const char *text;
};

struct recording;

int recording_open(const char *path, const struct recording_options *options,
		   struct recording **ret, struct error *error);
void recording_close(struct recording *recording);
DEFINE_CLEANUP(struct recording *, recording_close)

/* The chosen channels, at the highest of their rates. */
const struct stream_format *recording_format(const struct recording *recording);
/* Returns 1, or 0 at the end. */
int recording_read(struct recording *recording, struct frame *frame, struct error *error);
/* From 0 to 1, or negative where the length is unknown. */
double recording_progress(const struct recording *recording);

/* All of them, by start time, wherever reading has got to. The recording owns them. */
int recording_annotations(struct recording *recording, const struct annotation **ret, size_t *count,
			  struct error *error);
