/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Keeps frames flowing into the pipeline, and notices when they do not. */

#include <systemd/sd-event.h>

#include "detect/quality.h"
#include "pipeline/pipeline.h"
#include "service/problems.h"

struct acquisition_events {
	/* After each frame has passed through the pipeline. */
	void (*frame_done)(void *context);
	/* The settings do not fit the source. Returns true if it has put others in force. */
	bool (*refused)(void *context, const struct error *cause);
};

struct acquisition_state {
	bool streaming, lent;
	uint64_t frames, lost;
	const struct quality *quality; /* NULL until a stream has started */
};

struct acquisition *acquisition_new(sd_event *loop, struct pipeline *pipeline,
				    struct problems *problems,
				    const struct acquisition_events *events, void *context);
void acquisition_free(struct acquisition *acquisition);

void acquisition_tick(struct acquisition *acquisition, double now);
void acquisition_settings_changed(struct acquisition *acquisition, bool new_source);
/* Closes the source, and opens it again after @seconds. */
void acquisition_lend(struct acquisition *acquisition, double seconds);
/* Returns the client's end of a tap, for the caller to close. */
int acquisition_open_tap(struct acquisition *acquisition, struct error *error);

struct acquisition_state acquisition_state(const struct acquisition *acquisition);
