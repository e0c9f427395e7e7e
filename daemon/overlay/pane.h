/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * A window for one piece. It stays on top and takes neither focus nor clicks. Each piece has its
 * own so that nothing needs a compositor, and a moving line redraws nothing.
 */

#include <gtk/gtk.h>

#include "overlay/draw.h"

struct pane {
	const struct frame *frame;
	enum piece piece;
	GtkWidget *window; /* NULL while it is not shown */
	GdkRectangle area;
};

/* Whether this display can keep a window on top. */
bool panes_are_possible(void);
void screen_read(struct screen *screen);

/*
 * Brings the window into line with the frame, from the view that was @drawn; NULL draws it all.
 * Returns true if it has just appeared.
 */
bool pane_update(struct pane *pane, const struct screen *screen, json_object *drawn);
void pane_raise(struct pane *pane);
void pane_destroy(struct pane *pane);
