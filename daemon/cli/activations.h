/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* One detector run over a recording, with its controls turned into spans of time. */

#include "cli/command.h"
#include "config/settings.h"
#include "detect/detectors.h"

/* The --set option, which collects the @changes for activations_settings(). */
/* clang-format off */
#define ACTIVATIONS_SET_OPTION(changes) \
	{ "set", "KEY=VALUE", "A setting of [Input], such as Sensitivity=7", .words = &(changes) }
/* clang-format on */

struct activation {
	double start, end; /* seconds, when the detector decided */
	const char *label;
};

typedef void activation_handler(const struct activation *activation, void *context);

struct activations {
	struct detectors *detectors;
	double rate, now;
	struct activation open[MAX_INPUT_CONTROLS]; /* by control; no label if it is at rest */
	activation_handler *handler;
	void *context;
};

/* Makes [Input] the @detector, then applies @changes, each "Key=value". @method may be NULL. */
int activations_settings(struct settings *settings, const char *detector, const char *method,
			 const struct words *changes, struct error *error);

/* Set @handler and @context first. @model may be NULL. */
int activations_start(struct activations *activations, const struct settings *settings,
		      struct model *model, const struct stream_format *format, struct error *error);
void activations_process(struct activations *activations, const struct frame *frame);
/* Ends what is still active, and frees the detector. */
void activations_finish(struct activations *activations);
