/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What help would hear of real recordings, kept so that many paces can be tried on it. */

#include "base/error.h"
#include "support/calls.h"

/* A folder of recordings, and what is made of it. */
struct trace_set {
	const char *folder;
	enum {
		USE_CALLS, /* @tries of each kind, steady and unsteady, for each file */
		USE_AS_RECORDED,
		USE_MORSE,
		USE_UNANSWERED_HOLDS,
	} use;
	int tries;
	/* What each percent of calls heard gains, or what each false alarm and warning costs. */
	double weight, warning_weight;
};

struct trace {
	const struct trace_set *set;
	int person; /* counted within the set */
	enum call_kind kind;
	bool steady;
	double call_from;
	size_t count;
	float *powers; /* one for each PACE_TICK_SECONDS */
};

struct traces {
	size_t count;
	struct trace *items;
};

int traces_add(struct traces *traces, const char *root, const struct trace_set *set,
	       enum activity_kind body, struct error *error);
void traces_clear(struct traces *traces);
