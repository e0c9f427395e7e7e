/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The pictures of one board, decoded. */

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "base/json.h"

#define PICTURE_MAX_SOURCE_SIDE 4096

struct pictures;

/* From the answer to GetImages. What does not decode is left out. */
struct pictures *pictures_new(json_object *answer);
void pictures_free(struct pictures *pictures);
/* NULL if there is none for that cell of that board. @pictures may be NULL. */
GdkPixbuf *pictures_get(const struct pictures *pictures, double board_id, size_t cell);
