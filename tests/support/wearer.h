/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A simulated person wired to one detector, through cables that a test can disturb. */

#include "config/settings.h"
#include "detect/detectors.h"
#include "detect/quality.h"
#include "signal/generator.h"

#define WEARER_CHANNELS 4
#define WEARER_FULL_SCALE 400000

/* What one switch has done. */
struct presses {
	int count;
	bool on;
	double pressed_at, released_at;
};

struct wearer {
	/* Set these, after wearer_init(), before wearer_start(). */
	struct generator_settings body;
	struct settings settings;
	bool wants_quality;

	/* These may change at any time. */
	struct generator_drive drive;
	double gain, offset;
	double leak; /* the share of each channel that reaches each other one */
	double hum_uv, hum_hz; /* with harmonics, and on top of the generator's own */
	double muffle; /* the pole of a low-pass filter, from 0 up to 1 */
	bool lead_off[WEARER_CHANNELS];

	struct generator *generator;
	struct detectors *detectors;
	struct quality *quality;
	double muffled[WEARER_CHANNELS];
	uint32_t lost;
	double now;
	struct presses presses[MAX_INPUT_CONTROLS]; /* by control */
};

/* One channel. The input is called "x". */
void wearer_init(struct wearer *wearer, const char *detector, enum generator_kind kind);
/* Changes a setting of [Input], before the start or after it. */
void wearer_set(struct wearer *wearer, const char *key, const char *value);
void wearer_start(struct wearer *wearer);
void wearer_stop(struct wearer *wearer);
#define _wearer_ _cleanup_(wearer_stop) struct wearer

void wearer_wait(struct wearer *wearer, double seconds);
/* Frames go missing. */
void wearer_lose(struct wearer *wearer, double seconds);
/* Works the first muscle for @seconds, and then rests for @pause. */
void wearer_press(struct wearer *wearer, double effort, double seconds, double pause);

const struct control *wearer_control(const struct wearer *wearer, const char *name);
const struct presses *wearer_presses(const struct wearer *wearer, const char *name);
