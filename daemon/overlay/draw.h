/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Draws the pieces of a view. */

#include "overlay/paint.h"
#include "overlay/pictures.h"
#include "overlay/scene.h"

/* Everything that a piece's looks depend on. */
struct frame {
	json_object *view;
	const struct language *language; /* the view's; finding it takes the disk */
	struct overlay_settings settings;
	struct pictures *pictures;
	struct scene scene;
};

/* Draws with the piece's corner at the origin. */
void draw_piece(cairo_t *cairo, const struct frame *frame, enum piece piece);
/* Whether the piece looks different in two views. */
bool piece_differs(enum piece piece, json_object *a, json_object *b);
/* If only the highlight has moved since @before, gives the part of the board to draw again. */
bool board_step_area(const struct frame *frame, json_object *before, GdkRectangle *area);
/* Whether the desktop shows through parts of it. */
bool piece_has_holes(enum piece piece);

/* For draw.c's table. */
void draw_board(const struct canvas *canvas);
void draw_band(const struct canvas *canvas);
void draw_line(const struct canvas *canvas);
void draw_chosen_line(const struct canvas *canvas);
void draw_marker(const struct canvas *canvas);
