/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Keeps a display's copy of the view (docs/view.md) current: from the daemon's signals, and from a
 * private socket while a password is typed.
 */

#include "client/client.h"

struct view_follower;

/* The signals arrive as the caller processes @bus. Returns a negative errno if it cannot listen. */
int view_follower_new(sd_bus *bus, struct view_follower **ret);
void view_follower_free(struct view_follower *follower);
DEFINE_CLEANUP(struct view_follower *, view_follower_free)

/* As sd_bus_wait(), but it also returns for news that does not come by the bus. */
int view_follower_wait(struct view_follower *follower, uint64_t microseconds);
/* Whether the view has changed since it was last taken. */
bool view_follower_has_news(const struct view_follower *follower);
/*
 * The latest view, for the caller to put. It asks the daemon if told to @ask, or if it has none:
 * that is how a display tells a still view from a daemon that has gone.
 */
int view_follower_take(struct view_follower *follower, bool ask, json_object **ret,
		       struct error *error);
