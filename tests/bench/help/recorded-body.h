/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Follows a script with one person's recorded effort, cut into their recorded rest. */

#include "base/error.h"
#include "support/calls.h"

#define BODY_MAX_CHANNELS 2
#define BODY_MAX_PIECES 64

struct recorded_body {
	struct stream_format format;
	/* Frames, end to end, from the steady middles of the labelled efforts and of the rests. */
	struct pool {
		double (*frames)[BODY_MAX_CHANNELS];
		size_t count;
		size_t starts[BODY_MAX_PIECES + 1], piece_count;
	} effort, rest;
};

struct frame_sink {
	void (*take)(void *context, const struct frame *frame);
	void *context;
};

int recorded_body_load(const char *path, enum activity_kind kind, struct recorded_body *body,
		       struct error *error);
void recorded_body_clear(struct recorded_body *body);
/*
 * A @steady body repeats one of its efforts and one of its rests. Otherwise it goes from each to
 * the next, and so changes its strength, and how well it relaxes, every few seconds.
 */
void recorded_body_follow(const struct recorded_body *body, const struct script *script,
			  bool steady, struct random *random, struct frame_sink sink);
