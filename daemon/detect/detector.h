/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * What a detector implements. A new one is a file that defines a struct detector_type, a
 * declaration at the end of this header, and a row in the table in detectors.c.
 *
 * detectors.c watches the electrodes. While a lead is off or a channel is clipped or flat, it
 * turns the detector's controls off and hands it no frames. After that, and after a long gap,
 * it calls restart(). It fills a short gap with guesses; see detect/bridge.h.
 */

#include "detect/activity.h"
#include "detect/controls.h"
#include "detect/model.h"
#include "signal/stream.h"

struct detector {
	/* Sensitivity, Press, Release, Maximum, DeadZone and Gain may change between frames. */
	const struct input_settings *settings;
	const struct stream_format *format;
	const struct model *model; /* or NULL */
	size_t method; /* a position in the type's @methods */

	/* Those of Input.Channels. create() may change the set, to all that it will read. */
	struct channel_set channels;
	/* create() may set this to get frames for as long as one of the channels is usable. */
	bool any_channel_will_do;
	/* By position in the stream. A change is followed by restart(). */
	const bool *usable;
	/* The frame is a guess at a lost one. Filter it, but do not measure it: it is too quiet. */
	bool guessing;

	void *state; /* the detector's own */

	/* For detector_add_control() and detector_add_activity(). */
	struct controls *all_controls;
	struct activities *all_activities;
	size_t input;
};

struct detector_type {
	const char *name;
	/* The default first; ends with NULL. NULL if there is no choice. */
	const char *const *methods;
	bool needs_model;
	double least_rate; /* frames a second */

	/* Adds the controls and sets @state. */
	int (*create)(struct detector *detector, struct error *error);
	/* Given @state, unless that is NULL, even after create() has failed. */
	void (*destroy)(void *state);
	/*
	 * @values do not follow on from the last ones, or are the first; process() gets them next.
	 * The controls are at rest and unavailable, until process() makes them available.
	 */
	void (*restart)(struct detector *detector, const double *values);
	/* @values holds every channel of the stream. */
	void (*process)(struct detector *detector, const double *values);
};

/* Adds "name.@part", or "name" if @part is NULL. An input may have MAX_INPUT_CONTROLS. */
struct control *detector_add_control(struct detector *detector, enum control_kind kind,
				     const char *part);

/* One for each channel at most. Those of one input lie side by side. */
struct activity *detector_add_activity(struct detector *detector, enum activity_kind kind,
				       size_t channel);

/* Applies DeadZone and Gain to a value from -1 to 1. */
double detector_shape_axis(const struct detector *detector, double value);

extern const struct detector_type emg_detector, level_detector, muscles_detector;
extern const struct detector_type alpha_detector, asymmetry_detector, model_detector;
