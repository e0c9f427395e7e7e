/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The printed report of a recording. */

#include "base/language.h"
#include "recording/recording.h"

#define REPORT_MAX_PAGES 100

/* Zeroes and NULLs choose for themselves. */
struct report_options {
	struct recording_options reading;
	const char *montage; /* as signal/montage.h names them; by default as recorded */
	const char *signal; /* "emg" or "eeg" */
	const char *person, *clinician, *note;
	const char *date; /* by default the recording's start */
	const struct language *language;
	bool letter; /* US Letter paper, not A4 */
	double start; /* of the first page of traces, in seconds */
	double page_seconds; /* 10 */
	unsigned int pages; /* of traces: as many as the recording needs, up to 6 */
	double microvolts_per_cm;
	double low_hz, high_hz; /* the band that the traces show */
	void (*progress)(double share);
};

/* Makes a PDF in memory, reading the whole recording. The caller frees it. */
int report_make(const char *path, const struct report_options *options, char **pdf, size_t *size,
		struct error *error);
