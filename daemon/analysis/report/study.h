/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What the report learns of a recording before it draws anything, and the parts that draw it. */

#include "analysis/report.h"
#include "analysis/report/sheet.h"
#include "analysis/survey.h"
#include "recording/annotations.h"

#define OVERVIEW_COLUMNS 600
#define TRACE_FILTER_ORDER 4

struct study {
	struct report_options options; /* with the blanks filled in, but for the scale */
	struct excerpt *excerpt; /* read to its end */
	size_t channel_count;
	double seconds;
	bool is_eeg;
	struct survey surveys[MAX_CHANNELS];
	struct findings findings[MAX_CHANNELS];
	struct {
		double rms, peak_to_peak, median_hz;
	} muscles[MAX_CHANNELS]; /* of the traces as shown */
	double mains_hz; /* or 0 */

	double overview[OVERVIEW_COLUMNS]; /* RMS of the strongest trace; NAN with no signal */
	double typical_peak; /* that the traces' scale should hold */

	struct annotations events; /* the file's, and the detections made here */
	bool detected_live;
	char detector_channel[LABEL_SIZE]; /* where a detector was run afterwards, or empty */
};

int study_new(const char *path, const struct report_options *options, struct study **ret,
	      struct error *error);
void study_free(struct study *study);
DEFINE_CLEANUP(struct study *, study_free)

/* Opens the recording once more, from @start to @end. */
int study_reopen(const struct study *study, double start, double end, struct excerpt **ret,
		 struct error *error);
/* The filter that a trace is shown through. */
struct cascade study_filter(const struct study *study, size_t channel);

void draw_summary(struct sheet *sheet, const struct study *study);
void draw_overview(struct sheet *sheet, const struct study *study);
void draw_spectra(struct sheet *sheet, const struct study *study);
void draw_event_list(struct sheet *sheet, const struct study *study);
int draw_traces(struct sheet *sheet, const struct study *study, struct error *error);

enum ink event_ink(const struct annotation *event);
/* A round time between the lines of an axis. */
double time_step(double seconds, double most_ticks);

/* In the sheet's language. */
const char *montage_title(const struct sheet *sheet, const struct study *study);
const char *unit_title(const struct study *study, size_t channel);
const char *event_title(const struct sheet *sheet, const struct annotation *event, char *to,
			size_t size);
