/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Listens to every input for the two gestures that call for help. */

#include "config/settings.h"
#include "control/doings.h"
#include "control/inputs.h"
#include "help/pace.h"
#include "help/stage.h"

struct hearing;

struct heard {
	enum stage run, hold; /* the furthest that any input has come */
	bool called; /* at this step */
	bool muscle_dead; /* the switch seems to work, but only on channels with no muscle */
};

struct hearing *hearing_new(const struct settings *settings);
void hearing_free(struct hearing *hearing);

/* Where @activities are like the last, a call that has begun goes on. They may be NULL. */
void hearing_attach(struct hearing *hearing, const struct bindings *bindings,
		    const struct activities *activities);
/* Every PACE_TICK_SECONDS. */
struct heard hearing_tick(struct hearing *hearing, const struct doings *doings, bool in_morse,
			  double now);
/* A mode has called, perhaps with the press that followed a hold. Runs go on. */
void hearing_forget_holds(struct hearing *hearing, double now);

bool hearing_has_input(const struct hearing *hearing);
