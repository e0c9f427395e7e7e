/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The ways of use: profiles, as the comments at their top describe them. */

#include "calibration/calibration.h"

#define MAX_PROFILES 64

struct profile {
	char name[64]; /* for General.Profile */
	char title[128], about[512];
	char electrodes[16]; /* muscle, muscles, face, gestures, alpha, motor or brain */
	/* The exercise that makes the model that it needs, and for which input; or -1. */
	int training;
	size_t training_input;
};

struct profiles {
	size_t count;
	struct profile items[MAX_PROFILES];
};

/* Shipped and local ones, those with the simplest electrodes first. */
void profiles_list(const struct language *language, struct profiles *profiles);
/* Where the electrodes go, in a sentence, for a front end with no drawings. May be empty. */
const char *profile_places(const struct profile *profile, const struct language *language);
/* NULL if there is none. */
const struct profile *profiles_find(const struct profiles *profiles, const char *name);

/*
 * Adds the changes that take up a way of use. They drop what was tuned for the last one and would
 * get in this one's way. What the installer's files or the unit set still stands.
 */
int profile_changes(const char *name, const struct settings *now, struct changes *changes,
		    struct error *error);

void changes_add(struct changes *changes, const char *format, ...) _printf_(2, 3);
void changes_clear(struct changes *changes);
