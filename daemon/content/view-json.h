/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The view as docs/view.md describes it. The caller puts the results. */

#include "base/json.h"

struct view;

/* Numbers are rounded, so the text changes only when a person could see the change. */
json_object *view_to_json(const struct view *view);

/* The pictures of the board on show, for the bus's GetImages(). It can be megabytes. */
json_object *view_images_to_json(const struct view *view);
