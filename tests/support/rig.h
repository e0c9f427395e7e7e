/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A controller and help, between made-up controls and a made-up desktop. */

#include "control/controller.h"
#include "control/view.h"
#include "help/help.h"

#define RIG_TICK 0.01
#define RIG_MAX_HELD 64

struct rig {
	struct settings settings;
	struct controls controls;
	struct content *content;
	struct controller *controller;
	struct help *help; /* with no signal to go by, it hears the switches */
	double now;

	/* The desktop. */
	char typed[4096];
	double x, y; /* pixels */
	struct action held[RIG_MAX_HELD];
	size_t held_count;
	double axes[ACTION_AXES];
	int clicks;
	bool unbalanced; /* something went down twice, or came up without going down */

	/* Also told of each action, if set. */
	void (*listen)(void *context, const struct action *action);
	/* Called before each step, if set. */
	void (*tick)(void *context);
	void *context;
};

/*
 * @assignments is a list like "General.Profile=click", which ends with NULL. The controls are
 * those that the profile's detectors give, with no delay. It starts at rest, one step in.
 */
int rig_start(struct rig *rig, const char *const *assignments, struct error *error);
/* An empty window and a new controller, with the words that the last one learned. */
void rig_renew(struct rig *rig);
/* With false, the controls are taken away. */
int rig_attach(struct rig *rig, bool attached, struct error *error);
const struct view *rig_view(struct rig *rig);
void rig_stop(struct rig *rig);

/* NULL if there is none. */
struct control *rig_control(struct rig *rig, const char *name);
/* Takes a name as settings do, such as "input1:2", and an amount from 0 to 1. */
void rig_push(struct rig *rig, const char *name, double amount);
/* The name of what works switch @index. */
const char *rig_switch(const struct rig *rig, size_t index);

void rig_wait(struct rig *rig, double seconds);
