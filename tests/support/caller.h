/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A simulated person wired to a whole appliance. */

#include "support/appliance.h"
#include "support/calls.h"
#include "support/simulated-person.h"

struct caller {
	struct person person; /* with no detectors of their own */
	struct appliance appliance;
};

/* As appliance_start(). A body of @kind GENERATOR_ALPHA has muscles too. */
void caller_start(struct caller *caller, const char *assignments, enum generator_kind kind,
		  size_t channels, uint64_t seed);
/* Safe on a zeroed or stopped caller. */
void caller_stop(struct caller *caller);
#define _caller_ _cleanup_(caller_stop) struct caller

void caller_wait(struct caller *caller, double seconds);
/* These work what the detectors' activity @index measures. */
const struct activity *caller_activity(const struct caller *caller, size_t index);
void caller_press(struct caller *caller, size_t index, double seconds, double pause);
void caller_follow(struct caller *caller, size_t index, const struct script *script);
