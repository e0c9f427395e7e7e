/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The detectors that the [Input] sections ask for: frames in, controls out. Every @inputs has
 * MAX_INPUTS elements.
 */

#include "detect/activity.h"
#include "detect/controls.h"
#include "detect/model.h"
#include "signal/stream.h"

struct detectors;

/* A detector's methods, the default first and NULL last; NULL if it has none. */
const char *const *detectors_methods(const char *detector);

/* What can be checked with no stream: detector and method names, thresholds, repeated names. */
int detectors_check(const struct input_settings *inputs, struct error *error);

/* @models holds each input's model or NULL; they must outlive the detectors. */
int detectors_new(const struct input_settings *inputs, struct model *const models[MAX_INPUTS],
		  const struct stream_format *format, struct detectors **ret, struct error *error);
void detectors_free(struct detectors *detectors);
DEFINE_CLEANUP(struct detectors *, detectors_free)

/*
 * Takes new thresholds, sensitivities and gains, keeping what has been learned. Returns false,
 * and changes nothing, if @inputs differ in more than those.
 */
bool detectors_tune(struct detectors *detectors, const struct input_settings *inputs);

void detectors_process(struct detectors *detectors, const struct frame *frame);
/* The stream has stopped: every control becomes unavailable until frames come again. */
void detectors_interrupt(struct detectors *detectors);

/* The same pointer for as long as the detectors live. */
const struct controls *detectors_controls(const struct detectors *detectors);
/* Likewise. Ask before the first frame: some detectors measure these only once asked. */
const struct activities *detectors_activities(struct detectors *detectors);
/* Whether an input reads the channel. */
bool detectors_use_channel(const struct detectors *detectors, size_t channel);

/* What modes call the input that has @settings, counted from 0. */
void input_name(const struct input_settings *settings, size_t input, char name[CONTROL_NAME_SIZE]);
