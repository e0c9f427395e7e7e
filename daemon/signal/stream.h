/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Frames: one sample of every channel, from a chip, a file or the generator. */

#include "base/error.h"

#define MAX_CHANNELS 128
#define LABEL_SIZE 32

struct channel_format {
	char label[LABEL_SIZE];
	char unit[16]; /* "uV" for every voltage */
	double full_scale; /* the magnitude at which it clips, or 0 if unknown */
	double step; /* one converter code, or 0 if unknown */
};

struct stream_format {
	double rate; /* frames a second */
	size_t channel_count;
	struct channel_format channels[MAX_CHANNELS];
};

/* The arrays belong to whoever hands out the frame, and last until the next one. */
struct frame {
	uint64_t index; /* from the stream's start, counting lost frames too */
	uint32_t lost; /* just before this one */
	const double *values;
	const bool *lead_off; /* never NULL */
};

/* Some of a stream's channels, by position. */
struct channel_set {
	size_t count;
	size_t index[MAX_CHANNELS];
};

/* @name is a label in any letter case, or a number from 1. Returns the position. */
int stream_find_channel(const struct stream_format *format, const char *name, struct error *error);

/* @names is a comma-separated list; an empty or NULL one means every channel. */
int stream_find_channels(const struct stream_format *format, const char *names,
			 struct channel_set *set, struct error *error);
