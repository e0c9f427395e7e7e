/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * The debug log of the pipeline's changes of state. Detectors and modes do no I/O, so they are
 * watched from here. The times of presses spell out Morse and scanning, so those are left out
 * wherever the person can write.
 */

#include "pipeline/pipeline.h"

/* It starts zeroed. */
struct state_log {
	bool started;
	unsigned int generation;
	struct pipeline_state state;
	struct logged_control {
		bool available, tired, on;
	} controls[MAX_CONTROLS];
};

/* Logs what has changed since the last call. Does nothing unless General.Debug is set. */
void state_log_update(struct state_log *log, struct pipeline *pipeline);
