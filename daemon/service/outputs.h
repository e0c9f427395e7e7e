/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The mouse, keyboard and loudspeaker. Tells the person when one of them, or the overlay, fails. */

#include "output/output.h"
#include "pipeline/pipeline.h"
#include "service/problems.h"

struct outputs;

/* @pipeline gives the settings and the time. */
struct outputs *outputs_new(struct pipeline *pipeline, struct problems *problems);
void outputs_free(struct outputs *outputs);
void outputs_tick(struct outputs *outputs, double now);

/*
 * New settings take two steps, so that whatever fails between them changes nothing. The first makes
 * the @devices that @settings need, if those are other ones; the second takes them, or NULL.
 */
int outputs_prepare(const struct outputs *outputs, const struct settings *settings,
		    struct output **devices, struct error *error);
void outputs_commit(struct outputs *outputs, struct output *devices);

/* These two are on the path from frame to event. */
void outputs_perform(struct outputs *outputs, const struct action *action);
void outputs_step(struct outputs *outputs);

bool outputs_have_devices(const struct outputs *outputs);
/* Lets go of every button and key, and removes the mouse and keyboard. */
void outputs_close_devices(struct outputs *outputs);
