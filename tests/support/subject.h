/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A simulated person wired to real detectors. What the generator cannot do is added to it. */

#include "config/settings.h"
#include "detect/detectors.h"
#include "signal/generator.h"

struct subject {
	struct generator *generator;
	struct generator_drive drive;
	struct stream_format format;
	/* Adds to the frame's values, @now seconds from the start. May be NULL. */
	void (*disturb)(double now, double *values);
	bool lead_off[MAX_CHANNELS];
	uint32_t lose; /* this many frames before the next */

	struct settings settings;
	struct model *model;
	struct detectors *detectors;
	const struct control *controls;
	size_t presses; /* of the first control: times it came on, or chose anew */
	double pressed_at;

	double now, values[MAX_CHANNELS];
	struct frame frame;
};

void subject_start(struct subject *subject, const struct generator_settings *settings);
void subject_stop(struct subject *subject);
/* Makes new detectors after @assignments, such as "Detector=alpha Channels=1", to [Input]. */
int subject_detect(struct subject *subject, const char *assignments, struct error *error);

const struct frame *subject_step(struct subject *subject);
void subject_wait(struct subject *subject, double seconds);

/* These last until the next. */
void subject_relax(struct subject *subject);
void subject_close_eyes(struct subject *subject, double alpha);
/* A gesture works one side of the arm: @place is the nearest channel, which need not be whole. */
void subject_gesture(struct subject *subject, double place, double effort);
/* A hand's movement quiets the rhythm on the other side. @side is 0 for left, or -1 for rest. */
void subject_intend(struct subject *subject, int side);
