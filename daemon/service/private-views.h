/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * While a password is typed, displays get the whole view through sockets and not from the bus.
 *
 * Nothing tells the overlay from another program of its account. So none is refused, which would
 * let the first comer keep the overlay out; instead the view says how many have been let in.
 */

#include "content/view-json.h"

/* More than the overlay and a household's board pages. */
#define MAX_PRIVATE_VIEWS 16

/* It starts zeroed. */
struct private_views {
	struct private_view {
		int fd;
		bool up_to_date;
	} open[MAX_PRIVATE_VIEWS]; /* the oldest first */
	size_t count;
	unsigned int opened; /* since the text was hidden, those since closed included */
	struct view_text text;
};

/* Returns the display's end, with @view waiting in it. It fails unless that is private. */
int private_views_open(struct private_views *views, const struct view *view, struct error *error);
/* Sends what has changed, without waiting for a reader. Closes all once @view is not private. */
void private_views_update(struct private_views *views, const struct view *view);
void private_views_clear(struct private_views *views);
