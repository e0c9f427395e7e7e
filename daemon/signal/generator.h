/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Simulated electrodes, in microvolts. The same settings and drive give the same signal. */

#include "signal/stream.h"

enum generator_kind {
	GENERATOR_EMG, /* effort gives dense band-limited noise */
	GENERATOR_ALS, /* effort gives the separate spikes of three motor units */
	GENERATOR_ALPHA, /* as EMG, over an EEG background, with 10-20 labels */
};

struct generator_settings {
	enum generator_kind kind;
	uint64_t seed;
	double rate; /* 100 or more */
	size_t channels;
	double muscle_uv; /* RMS at full effort; for ALS, the height of the largest spike */
	double alpha_uv, alpha_hz; /* RMS when full */
	double noise_uv; /* RMS, white */
	double background_uv; /* RMS of EEG that falls with frequency */
	double hum_uv, mains_hz; /* RMS of the fundamental, at most; it differs by channel */
	double offset_uv; /* at most */
	double drift_uv; /* size of the baseline's slow wander */
};

/* What the person is doing. All zeroes is rest. */
struct generator_drive {
	double effort[MAX_CHANNELS]; /* 0 to 1; the muscle follows within about 20 ms */
	double alpha[MAX_CHANNELS]; /* 0 to 1; the rhythm follows within about 0.3 s */
	double drying; /* noise and hum are 1 + this times their settings */
};

struct generator;

/* 8 channels, at 1 kHz or for alpha 250 Hz, with the hum, offset and drift of a home. */
struct generator_settings generator_defaults(enum generator_kind kind);

struct generator *generator_new(const struct generator_settings *settings);
void generator_free(struct generator *generator);
DEFINE_CLEANUP(struct generator *, generator_free)

const struct stream_format *generator_format(const struct generator *generator);
void generator_next(struct generator *generator, const struct generator_drive *drive,
		    struct frame *frame);
