/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What each kind of analysis provides. It has a state of its own for every channel. */

#include "analysis/analysis.h"

/* The first member of such a state. */
struct channel_analysis {
	const struct analysis_options *options;
	struct excerpt *excerpt;
	struct results *results;
	size_t channel;
	double rate;
};

struct analysis_kind {
	const char *name;
	size_t state_size;
	bool stops_mains;
	bool has_spans; /* its rows have a start and an end, and it takes --every */
	/* Adds its columns, after those of the channel and the span. */
	int (*prepare)(const struct analysis_options *options, struct excerpt *excerpt,
		       struct results *results, struct error *error);
	void (*start)(struct channel_analysis *analysis);
	void (*add)(struct channel_analysis *analysis, const struct sample *sample);
	/* With spans: fills in the row that was begun, and starts afresh. Else: the last rows. */
	void (*conclude)(struct channel_analysis *analysis);
	void (*destroy)(struct channel_analysis *analysis);
};

extern const struct analysis_kind summary_analysis, bands_analysis, spectrum_analysis,
	spectrogram_analysis, emg_analysis, features_analysis, wavelet_analysis, erd_analysis;

/* Begins a row with the channel's label. */
void analysis_begin_row(const struct channel_analysis *analysis);
/* Adds columns of numbers; @names is comma-separated. */
void analysis_add_columns(struct results *results, const char *names);
/* The spectra's window, in seconds. */
double analysis_window(const struct analysis_options *options, const struct excerpt *excerpt);
