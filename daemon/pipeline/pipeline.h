/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Frames in, actions out: the one path that the daemon and "bioinput replay" share. */

#include "content/content.h"
#include "control/controller.h"
#include "detect/detectors.h"
#include "help/help.h"

/* Read its members freely; change them through the functions. */
struct pipeline {
	struct settings settings;
	struct settings usable; /* the same, less the inputs whose models are lost */
	const struct state_files *personal;
	struct help *help; /* the same for as long as the pipeline lives; see help/help.h */
	double now;
	bool muted;

	struct model *models[MAX_INPUTS];
	struct content *content;
	struct controller *controller;

	/* While @detectors is NULL there is no stream, and no format. */
	struct detectors *detectors;
	struct stream_format format;
	/* Changes whenever @detectors does. */
	unsigned int generation;
};

/* It reads the person's learned words from @personal, unless that is NULL. */
struct pipeline *pipeline_new(const struct state_files *personal, struct action_sink sink);
void pipeline_free(struct pipeline *pipeline);
DEFINE_CLEANUP(struct pipeline *, pipeline_free)

/*
 * All or nothing, and it rebuilds no more than it must. With @reread it loads boards and models
 * again even where their names are the same. A new source ends the stream. The person keeps their
 * mode and their message.
 */
int pipeline_configure(struct pipeline *pipeline, const struct settings *settings, bool reread,
		       struct error *error);
/* The same, doing without the files whose @faults are put up with. It brings those up to date. */
int pipeline_configure_despite(struct pipeline *pipeline, const struct settings *settings,
			       bool reread, struct file_faults *faults, struct error *error);

/* A stream begins. If it is like the last, the detectors keep what they have learned. */
int pipeline_start(struct pipeline *pipeline, const struct stream_format *format,
		   struct error *error);
void pipeline_process(struct pipeline *pipeline, const struct frame *frame);
/* While muted the detectors run, but their controls only call for help. */
void pipeline_set_muted(struct pipeline *pipeline, bool muted);
/* Time passes with no frames. */
void pipeline_idle(struct pipeline *pipeline, double seconds);

/*
 * The rest pass on to the controller and its content, which new settings may replace at any time.
 * control/controller.h and content/content.h describe them.
 */

struct pipeline_state {
	const char *mode; /* as chosen */
	const char *running_mode; /* that, or a menu or a rest that interrupts it */
	const char *input_health;
	enum alarm_cause alarm;
	bool paused, muted, has_input, hides_text;
};

struct pipeline_state pipeline_state(const struct pipeline *pipeline);
const struct view *pipeline_view(struct pipeline *pipeline);

void pipeline_set_paused(struct pipeline *pipeline, bool paused);
int pipeline_set_mode(struct pipeline *pipeline, const char *name, struct error *error);
void pipeline_bookmark(const struct pipeline *pipeline, struct bookmark *bookmark);
void pipeline_restore(struct pipeline *pipeline, const struct bookmark *bookmark);
void pipeline_notify(struct pipeline *pipeline, const char *text);

char *pipeline_take_learned_words(struct pipeline *pipeline);
void pipeline_forget_words(struct pipeline *pipeline);
