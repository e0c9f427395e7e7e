/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * A control as a setting names it: "input1", "input1:fist" or "input1:2" for one label of a
 * choice, and "input1:+" or "input1:-" for one side of an axis. Any kind serves as any other.
 */

#include "detect/controls.h"

#define DEFAULT_MAIN_CONTROL "input1"
/* Names a control that is never available, in place of those of an input that cannot run. */
#define LOST_CONTROL "(lost)"

struct binding {
	const struct control *control; /* NULL if the setting is empty */
	int choice; /* -1 is any */
	int side; /* 0 is the whole axis */
};

int binding_find(const struct controls *controls, const char *name, struct binding *binding,
		 struct error *error);

static inline bool binding_available(const struct binding *binding)
{
	return binding->control && binding->control->available;
}

/* From 0 to 1, or from -1 for a whole axis. It is 0 while unavailable. */
double binding_value(const struct binding *binding);
/* An axis turns off lower than it turns on. */
bool binding_is_on(const struct binding *binding, bool was_on);
