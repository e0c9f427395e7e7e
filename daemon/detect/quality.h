/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* How each electrode and muscle is doing, over the last second or so. */

#include "signal/stream.h"

struct channel_quality {
	bool lead_off, clipping, flat;
	double mains_hz; /* 0 where there is no hum */
	double hum_uv, noise_uv; /* RMS; the noise is that at rest */
	double signal_to_noise_db; /* of recent contractions; NAN before the first */
	double median_hz; /* likewise */
	double fatigue; /* 0 fresh, 1 spent: the fall of median frequency and amplitude */
};

struct quality;

struct quality *quality_new(const struct stream_format *format);
void quality_free(struct quality *quality);
DEFINE_CLEANUP(struct quality *, quality_free)

void quality_process(struct quality *quality, const struct frame *frame);
struct channel_quality quality_of(const struct quality *quality, size_t channel);
