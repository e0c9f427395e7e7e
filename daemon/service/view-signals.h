/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Tells displays what has changed. The meter trembles even at rest, so it has a small signal of its
 * own, and the whole view is not built and sent for that.
 */

#include "content/view-json.h"
#include "service/bus.h"

struct sent_marks {
	struct meter_marks marks;
	double at;
};

/* It starts zeroed. */
struct view_signals {
	struct view_text text;
	struct sent_marks in_meter, in_view;
};

/* Either is NULL if its signal is not due. They last until the next update. */
struct view_news {
	const char *view;
	const struct meter_marks *meter;
};

/* What to send now, which never gives away a password. It counts as sent. */
struct view_news view_signals_update(struct view_signals *signals, const struct view *whole,
				     double now);
void view_signals_send(struct bus *bus, struct view_news news);
void view_signals_clear(struct view_signals *signals);
