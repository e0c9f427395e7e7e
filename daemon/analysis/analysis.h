/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The analyses of "bioinput analyze". Each streams, in memory that does not grow with the file. */

#include "analysis/excerpt.h"
#include "analysis/results.h"

struct analysis_options {
	struct excerpt_options excerpt;
	double every; /* seconds for each row; 0 for one row */
	double window; /* of the spectra, in seconds; 0 for the usual */
	double max_hz; /* of a spectrum's rows; 0 for the usual */
	double mains_hz; /* to stop; NAN to find it, 0 for none */
	double threshold; /* of the counted features */
	const char *bands; /* "8-12,16-24" */
	const char *event; /* or NULL for each label */
	double before, after; /* seconds around an event */
};

struct analysis_options analysis_defaults(void);

/* Whether there is an analysis of that name. */
bool analysis_exists(const char *name);
int analysis_run(const char *name, const struct analysis_options *options, struct results *results,
		 struct error *error);
