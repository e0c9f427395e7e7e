/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Finds which settings a failure comes from. A part that refuses settings gives only a message,
 * and the source gives it some time later, so the search goes by trial. It leaves out the
 * likeliest value; if the same failure comes again, it puts that back and tries the next.
 */

#include "service/layers.h"

/* Zeroed, it is a new search. */
struct suspects {
	size_t standing; /* how many of the refused values are beyond question */
	size_t guesses;
	bool last_resort; /* no one value is the cause, so none is put back any more */
	struct mistakes cleared; /* leaving out these made no difference to that failure */
};

/* Starts afresh, and leaves alone what @layers refuse so far. */
void suspects_reset(struct suspects *suspects, const struct layers *layers);
void suspects_clear(struct suspects *suspects);

/* Changes what @layers refuse, for the next trial. False if there is nothing left to try. */
bool suspects_next(struct suspects *suspects, struct layers *layers, const struct error *failure);
