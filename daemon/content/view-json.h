/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The view as docs/view.md describes it. The caller puts the results. */

#include "base/json.h"

struct view;

/* Whether it would give away a password. */
bool view_is_private(const struct view *view);
/* What the bus may carry: @view itself or, if that is private, a part of it made in @room. */
const struct view *view_for_bus(const struct view *view, struct view *room);

/* Numbers are rounded, so the text changes only when a person could see the change. */
json_object *view_to_json(const struct view *view);
/* The parts of the meter that move even at rest, rounded likewise. */
struct meter_marks {
	double level, release;
};

struct meter_marks view_meter_marks(const struct view *view);

/* The same as text, cheap enough to keep up to date many times a second. It starts zeroed. */
struct view_text {
	char *json;
	char *cells;
	uint64_t view_hash, cells_hash;
};

/*
 * Whether @text->json has changed. If only the meter's marks are new, it allocates and changes
 * nothing, unless asked @with_marks.
 */
bool view_text_update(struct view_text *text, const struct view *view, bool with_marks);
void view_text_clear(struct view_text *text);

/* The pictures of the board on show, for the bus's GetImages(). It can be megabytes. */
json_object *view_images_to_json(const struct view *view);
