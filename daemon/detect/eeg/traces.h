/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What every EEG detector reads: the electrodes combined by a montage, freed of offset and hum,
 * slowed to between 120 and 240 samples a second, band-passed if asked, and freed of eye artefacts.
 */

#include "signal/channel-set.h"

#define EEG_MAX_TRACES 16
#define EEG_LEAST_RATE 100

struct traces_request {
	const struct stream_format *format;
	const struct channel_set *channels;
	/* As in signal/montage.h. A last item such as "4-59 Hz" adds the FIR band-pass. */
	const char *montage;
	const char *usual_montage; /* used if @montage names none; may be NULL */
	const char *eye_channels; /* electrodes or pairs; may be empty */
};

struct traces;

int traces_new(const struct traces_request *request, struct traces **ret, struct error *error);
void traces_free(struct traces *traces);
DEFINE_CLEANUP(struct traces *, traces_free)

size_t traces_count(const struct traces *traces);
double traces_rate(const struct traces *traces);
/* Every channel that is read, the eyes' too. */
const struct channel_set *traces_sources(const struct traces *traces);

/* @values holds every channel of the stream. Pass the same ones to traces_process() next. */
void traces_restart(struct traces *traces, const double *values);
/* Returns a sample of each trace, or NULL if this frame gives none. */
const double *traces_process(struct traces *traces, const double *values);
