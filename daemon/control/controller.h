/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Runs the person's mode: controls in, actions out. Times are seconds of stream. */

#include "config/settings.h"
#include "control/action.h"
#include "control/bookmark.h"
#include "control/doings.h"
#include "detect/controls.h"

struct bindings;
struct content;
struct controller;
struct view;

/* Copies @settings. @content must outlive the controller, which teaches it words. */
int controller_new(const struct settings *settings, struct content *content,
		   struct action_sink sink, struct controller **ret, struct error *error);
/* Releases whatever it holds. */
void controller_free(struct controller *controller);
DEFINE_CLEANUP(struct controller *, controller_free)

/*
 * Takes new speeds and times without losing the person's place. Returns false, and changes
 * nothing, if @settings need a new controller and new content.
 */
bool controller_tune(struct controller *controller, const struct settings *settings);

/* Fills all of @bookmark, and never allocates. */
void controller_bookmark(const struct controller *controller, struct bookmark *bookmark);
/* Goes on from there. After a change of profile or of Control.Mode, the mode is the new one. */
void controller_restore(struct controller *controller, const struct bookmark *bookmark);

/*
 * Finds the controls that the settings name; on failure it keeps those it had. With NULL, or
 * before the first call, it has none and still steps and shows notices.
 */
int controller_attach(struct controller *controller, const struct controls *controls,
		      struct error *error);

/* Called for every frame, so it is cheap when nothing is due. */
void controller_step(struct controller *controller, double now);

/* A pause is a rest: the person can wake from it, and can call for help. */
void controller_set_paused(struct controller *controller, bool paused);
/* For a set-up exercise: modes get no presses, and the view says how to call for help. */
void controller_set_muted(struct controller *controller, bool muted);
/* While a call for help goes on: modes get no presses. */
void controller_set_hushed(struct controller *controller, bool hushed);
int controller_set_mode(struct controller *controller, const char *name, struct error *error);
/* Shows and speaks a warning, already in the person's language. */
void controller_notify(struct controller *controller, const char *text);

/* The learned words were replaced, so the predictions on show are out of date. */
void controller_words_changed(struct controller *controller);

bool controller_is_paused(const struct controller *controller);
bool controller_hides_text(const struct controller *controller);
/* As last attached, whether or not modes get their presses now. */
const struct bindings *controller_bindings(const struct controller *controller);
const struct doings *controller_doings(const struct controller *controller);
const char *controller_mode(const struct controller *controller);
/* The chosen mode, or the menu or rest that interrupts it. */
const char *controller_running_mode(const struct controller *controller);
/* For logs. */
const char *controller_input_health(const struct controller *controller);

/* What displays should show now; see control/view.h. Help adds its part to it. */
struct view *controller_view(struct controller *controller);
