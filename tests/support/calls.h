/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Ways of calling for help, as scripts of effort over time that any body can follow. */

#include "base/random.h"
#include "detect/activity.h"

#define SCRIPT_MAX_PARTS 160

/* Efforts are shares of the person's usual one. */
struct script {
	size_t count;
	struct script_part {
		double seconds;
		double from, to;
		bool lost; /* its frames are */
	} parts[SCRIPT_MAX_PARTS];
	double call_from; /* seconds; before it is ordinary use */
};

enum call_kind {
	CALL_RUN,
	CALL_WEAK_RUN,
	CALL_TENSE_RUN,
	CALL_HOLD,
	CALL_WEAK_HOLD,
	CALL_SAGGING_HOLD,
	CALL_DIPPING_HOLD,
	CALL_BROKEN_HOLD,
	CALL_KINDS,
};

extern const char *const call_names[CALL_KINDS];

void script_add(struct script *script, double seconds, double effort);
double script_seconds(const struct script *script);
/* Adds a rest, then presses at full strength for the detector to learn from, then the call. */
void script_add_call(struct script *script, enum call_kind kind, enum activity_kind body,
		     struct random *random);

/* What must not call. Morse by someone who is @tense relaxes badly for half of the time. */
void script_add_morse(struct script *script, enum activity_kind body, bool tense,
		      struct random *random);
void script_add_unanswered_holds(struct script *script, enum activity_kind body,
				 struct random *random);
