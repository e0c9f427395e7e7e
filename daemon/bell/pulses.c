// SPDX-License-Identifier: GPL-2.0-or-later
#include "bell/pulses.h"

#include <math.h>

/* However long Pulse is, the bell must see its button let go. A relay needs about 10 ms. */
#define SHORTEST_GAP_SECONDS 0.5

void pulses_update(struct pulses *pulses, const struct bell_settings *settings, double now)
{
	double gap = MAX(settings->repeat - settings->pulse, SHORTEST_GAP_SECONDS);

	if (settings->repeat == 0) {
		*pulses = (struct pulses){ .closed = true, .due = INFINITY };
	} else if (now >= pulses->due || isinf(pulses->due)) {
		pulses->closed = !pulses->closed;
		pulses->due = now + (pulses->closed ? settings->pulse : gap);
	}
}
