/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What a model holds, for the code that trains and runs it. */

#include "detect/model.h"
#include "detect/trained/armband.h"

struct model {
	const struct method *method;
	double rate;
	size_t channel_count;
	char channels[MAX_CHANNELS][LABEL_SIZE];
	char montage[sizeof(((struct input_settings *)0)->montage)];
	char eye_channels[sizeof(((struct input_settings *)0)->eye_channels)];

	char labels[MAX_CHOICES][LABEL_SIZE];
	struct classifier classifier;
	struct armband_patterns ring; /* named as in the stored model */
};

/* What model_parse() reads. The caller frees it. */
char *model_to_text(const struct model *model);

/*
 * Makes the model's extractor for a stream, if the two fit. With @find_channels, @channels is set
 * to those with the model's labels; without, they stand for the model's in order.
 */
int model_extractor(const struct model *model, const struct stream_format *format,
		    struct channel_set *channels, bool find_channels, struct extractor **ret,
		    struct error *error);
