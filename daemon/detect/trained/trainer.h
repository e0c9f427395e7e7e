/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Learns a model from frames and the cues that went with them, in bounded memory. */

#include "detect/trained/model-data.h"

#define TRAINER_REST (-1)
#define TRAINER_SKIP (-2) /* time that is neither a cue nor rest */

struct training_request {
	const struct method *method;
	const char *montage, *eye_channels; /* may be NULL */
	bool fixed; /* the electrodes are never an armband that can turn */
};

/* Each repetition was judged by a model that had not seen it. */
struct training_report {
	struct label_report {
		size_t repetitions, judged, right;
		int mistaken_for; /* most often: a label, TRAINER_REST, or itself if never */
	} labels[MAX_CHOICES];
	size_t judged, right; /* of all labels; none if a label has only one repetition */
};

struct trainer;

int trainer_new(const struct training_request *request, const struct stream_format *format,
		const struct channel_set *channels, struct trainer **ret, struct error *error);
void trainer_free(struct trainer *trainer);
DEFINE_CLEANUP(struct trainer *, trainer_free)

/* The frames that follow come from another stream, with the same rate and channel labels. */
int trainer_change_stream(struct trainer *trainer, const struct stream_format *format,
			  struct error *error);

/* Returns the label's number, adding it if it is new. */
int trainer_label(struct trainer *trainer, const char *name, struct error *error);

/* @cue is a label's number, TRAINER_REST or TRAINER_SKIP. Frames with a bad lead are left out. */
void trainer_add(struct trainer *trainer, const struct frame *frame, int cue);

/* The model belongs to the trainer. A motor model's labels are put in alphabetical order. */
int trainer_finish(struct trainer *trainer, const struct model **ret,
		   struct training_report *report, struct error *error);
