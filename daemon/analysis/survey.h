/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The first things to know of a channel: its offset, size, spectrum, hum and alpha. */

#include "analysis/excerpt.h"
#include "analysis/peaks.h"
#include "analysis/quiet-spectrum.h"
#include "signal/biquad.h"

#define SURVEY_WINDOW_SECONDS 2

struct survey {
	struct spectrum *spectrum;
	struct quiet_spectrum quiet;
	double rate, clip_level;
	uint64_t samples, clipped;
	double sum;
};

/* Delta, theta, alpha and beta. */
extern const struct eeg_band {
	const char *column, *share_column;
	double low_hz, high_hz;
} eeg_bands[4];

struct findings {
	double seconds; /* that have samples */
	double offset, rms; /* the RMS is that from 1 Hz up, with the hum */
	double clipped; /* share of the samples */
	struct peak hum, alpha; /* alpha is looked for in the quiet windows */
};

/* The window is the usual one, or less if the recording is known to be shorter. */
double survey_window(const struct excerpt *excerpt);

void survey_init(struct survey *survey, const struct excerpt *excerpt, size_t channel,
		 double window);
void survey_destroy(struct survey *survey);
void survey_add(struct survey *survey, const struct sample *sample);
void survey_reset(struct survey *survey);
struct findings survey_findings(const struct survey *survey);

/* Starts a survey of each channel, and runs them to the end. Destroy them even after a failure. */
int survey_all(struct excerpt *excerpt, struct survey *surveys, struct error *error);
/* The frequency of the strongest hum in any of them, or 0. */
double survey_mains(const struct survey *surveys, size_t count);

/* Butterworth edges of @order, and a fourth-order stop at @mains_hz unless that is 0. */
struct cascade analysis_filter(double rate, double low_hz, double high_hz, unsigned int order,
			       double mains_hz);

static inline double filter_sample(const struct cascade *filter, struct cascade_state *state,
				   const struct sample *sample)
{
	if (sample->first)
		cascade_settle(filter, state, sample->value);
	return cascade_step(filter, state, sample->value);
}
