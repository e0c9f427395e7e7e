/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

#include <math.h>
#include <poll.h>

#include "base/clock.h"
#include "client/tap.h"

/* tap_read(), but it waits for a frame, and returns 0 once clock_seconds() reaches @deadline. */
static inline int tap_read_until(struct tap *tap, double deadline, struct frame *frame,
				 struct error *error)
{
	struct pollfd waiting = { .fd = tap_fd(tap), .events = POLLIN };

	for (;;) {
		double left = deadline - clock_seconds();
		int r = left > 0 ? tap_read(tap, frame, error) : 0;

		if (r != 0 || left <= 0)
			return r;
		poll(&waiting, 1, ceil(1000 * left));
	}
}
