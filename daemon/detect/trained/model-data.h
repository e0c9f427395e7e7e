/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What a model holds, for the code that trains and runs it. */

#include "base/json.h"
#include "detect/controls.h"
#include "detect/model.h"
#include "signal/stream.h"

#define MODEL_MAX_CHANNELS 16

struct model {
	double rate;
	size_t channel_count;
	char channels[MODEL_MAX_CHANNELS][LABEL_SIZE];
	size_t label_count;
	char labels[MAX_CHOICES][LABEL_SIZE];
};
