/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What every EEG detector reads: the electrodes combined by a montage, freed of offset and hum,
 * slowed to between 120 and 240 samples a second, band-passed if asked, and freed of eye artefacts.
 */

#include "signal/channel-set.h"

#define EEG_MAX_TRACES 16
#define EEG_LEAST_RATE 100

struct front_end_request {
	const struct stream_format *format;
	const struct channel_set *channels;
	/* As in signal/montage.h. A last item such as "4-59 Hz" adds the FIR band-pass. */
	const char *montage;
	const char *usual_montage; /* used if @montage names none; may be NULL */
	const char *eye_channels; /* electrodes or pairs; may be empty */
};

struct eeg_front_end;

int eeg_front_end_new(const struct front_end_request *request, struct eeg_front_end **ret,
		      struct error *error);
void eeg_front_end_free(struct eeg_front_end *front_end);
DEFINE_CLEANUP(struct eeg_front_end *, eeg_front_end_free)

size_t eeg_front_end_count(const struct eeg_front_end *front_end);
double eeg_front_end_rate(const struct eeg_front_end *front_end);
/* Every channel that is read, the eyes' too. */
const struct channel_set *eeg_front_end_sources(const struct eeg_front_end *front_end);

/* @values holds every channel of the stream. Pass the same ones to eeg_front_end_process() next. */
void eeg_front_end_restart(struct eeg_front_end *front_end, const double *values);
/* Returns a sample of each trace, or NULL if this frame gives none. */
const double *eeg_front_end_process(struct eeg_front_end *front_end, const double *values);
