/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A simulated person wired to real detectors, through cables that a test can disturb. */

#include "base/random.h"
#include "config/settings.h"
#include "detect/detectors.h"
#include "detect/quality.h"
#include "signal/generator.h"

/* What one switch or choice has done. A choice presses each time that it takes a new label. */
struct presses {
	int count;
	bool on;
	int choice;
	double pressed_at, released_at;
};

struct person {
	/* Set these after person_init() and before person_start(). */
	struct generator_settings body; /* its seed goes through test_seed() */
	bool wants_quality;

	/* These are read by person_start() and person_detect(). */
	struct settings settings;
	struct model *model; /* freed by person_stop() */

	/* These may change at any time, and act on the signal in this order. */
	struct generator_drive drive;
	double leak; /* the share of each channel that reaches each other one */
	double muffle; /* the pole of a low-pass filter, from 0 up to 1 */
	double gain, offset;
	double hum_uv, hum_hz; /* with harmonics, and on top of the generator's own */
	void (*disturb)(double seconds, double *values); /* may be NULL */
	bool lead_off[MAX_CHANNELS];
	uint32_t lost; /* what the next frame will report */
	struct random random; /* for @disturb */

	/* For the test to read. */
	struct stream_format format;
	struct detectors *detectors;
	const struct control *controls;
	struct presses presses[MAX_CONTROLS]; /* by control */
	struct quality *quality;
	double now; /* the end of the last frame */

	struct generator *generator;
	double muffled[MAX_CHANNELS], values[MAX_CHANNELS];
	struct frame frame;
};

/* One channel, and an input called "x" that runs @detector. With NULL, no detector starts. */
void person_init(struct person *person, const char *detector, enum generator_kind kind);
/* Changes a setting of [Input], before the start or after it. */
void person_set(struct person *person, const char *key, const char *value);
void person_start(struct person *person);
/* Makes new detectors after @assignments, such as "Detector=alpha Channels=1", to [Input]. */
int person_detect(struct person *person, const char *assignments, struct error *error);
/* Safe on a zeroed or stopped person. */
void person_stop(struct person *person);
#define _person_ _cleanup_(person_stop) struct person

const struct frame *person_step(struct person *person);
void person_wait(struct person *person, double seconds);
void person_lose_frames(struct person *person, uint32_t count);
/* Loses at least one frame. */
void person_lose(struct person *person, double seconds);

/* Works the first muscle for @seconds, and then rests for @pause. */
void person_press(struct person *person, double effort, double seconds, double pause);

/* These last until they are changed. */
void person_relax(struct person *person);
void person_close_eyes(struct person *person, double alpha);
/* A gesture works one side of the arm: @place is the nearest channel, which need not be whole. */
void person_gesture(struct person *person, double place, double effort);
/* Moving a hand quiets the rhythm on the other side. @side: 0 left, 1 right, -1 rest. */
void person_intend(struct person *person, int side);

const struct control *person_control(const struct person *person, const char *name);
const struct presses *person_presses(const struct person *person, const char *name);
