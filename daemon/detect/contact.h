/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Whether a channel's samples can be believed. */

#include <math.h>

#include "signal/stream.h"

#define CONTACT_LARGEST 1e15

enum contact_state {
	CONTACT_GOOD,
	CONTACT_LEAD_OFF,
	CONTACT_CLIPPED,
	CONTACT_FLAT,
};

struct contact {
	double rail, last;
	/* In frames. A strong effort may touch the rail, and a quiet muscle may repeat a code. */
	uint64_t railed, railed_limit;
	uint64_t same, same_limit;
};

static inline void contact_init(struct contact *contact, const struct stream_format *format,
				size_t channel)
{
	double full_scale = format->channels[channel].full_scale;

	*contact = (struct contact){
		.rail = full_scale > 0 ? 0.999 * full_scale : CONTACT_LARGEST,
		.railed_limit = MAX(0.025 * format->rate, 5),
		.same_limit = MAX(0.05 * format->rate, 40),
	};
}

static inline enum contact_state contact_step(struct contact *contact, double value, bool lead_off)
{
	if (value != contact->last && fabs(value) < contact->rail && !lead_off) {
		contact->last = value;
		contact->same = contact->railed = 0;
		return CONTACT_GOOD;
	}

	contact->same = value == contact->last ? contact->same + 1 : 0;
	if (value * contact->last < 0)
		contact->railed = 0;
	contact->railed = fabs(value) < contact->rail ? 0 : contact->railed + 1;
	contact->last = value;

	if (lead_off)
		return CONTACT_LEAD_OFF;
	/* NaN, or a value whose square would overflow, must never reach a filter. */
	if (contact->railed >= contact->railed_limit || !(fabs(value) < CONTACT_LARGEST))
		return CONTACT_CLIPPED;
	return contact->same >= contact->same_limit ? CONTACT_FLAT : CONTACT_GOOD;
}
