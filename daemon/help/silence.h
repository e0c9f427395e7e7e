/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Decides when to call the carer for a person who has no working input left to call with. An input
 * that works only in snatches is no better than none.
 */

#include "base/macro.h"

/* It starts zeroed. Times are spans, so that it can be carried over a restart. */
struct silence {
	double lost_seconds;
	double lost_share; /* of the last few seconds */
	bool alarmed; /* for this loss */
	double excused_seconds; /* still left of a carer's "electrodes off" */
	bool excuse_used; /* the electrodes have come off since */
};

struct input_situation {
	bool working; /* a control works, and there is a mouse and keyboard for it */
	bool attended; /* set-up or the doctor is running, so someone is there */
};

/*
 * True once for each loss that has lasted @limit seconds: a carer who has cleared the alarm knows.
 * A @limit of 0 is never.
 */
bool silence_step(struct silence *silence, struct input_situation situation, double limit,
		  double elapsed);
/* No alarm for @seconds, or until the electrodes have been off and on again. 0 ends that. */
void silence_excuse(struct silence *silence, double seconds);
