/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* One pass over part of a recording, through a montage, with each channel at its own rate. */

#include "recording/recording.h"

struct excerpt_options {
	const char *path;
	struct recording_options reading;
	const char *montage; /* or NULL */
	double start, end; /* seconds; an end of 0 is the recording's */
	void (*progress)(double share); /* or NULL */
};

struct sample {
	size_t channel;
	double time, value;
	bool first; /* of the pass, or after lost frames or a detached lead */
};

struct excerpt {
	struct excerpt_options options;
	struct recording *recording;
	struct montage *montage;
	const struct stream_format *format;
	double rates[MAX_CHANNELS];
	double reached; /* the end of the last frame, in seconds */
};

/* Either function may be NULL. A detached lead gives no samples. */
struct excerpt_visitor {
	void (*frame)(void *context, const struct frame *frame);
	void (*sample)(void *context, const struct sample *sample);
	void *context;
};

int excerpt_open(const struct excerpt_options *options, struct excerpt **ret, struct error *error);
void excerpt_close(struct excerpt *excerpt);
DEFINE_CLEANUP(struct excerpt *, excerpt_close)

/* Fails if there is no frame between the start and the end. */
int excerpt_visit(struct excerpt *excerpt, const struct excerpt_visitor *visitor,
		  struct error *error);

/* Refuses to hold @seconds of every channel where that would take too much memory. */
int excerpt_check_window(const struct excerpt *excerpt, double seconds, struct error *error);
