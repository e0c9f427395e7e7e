// SPDX-License-Identifier: GPL-2.0-or-later
#include "overlay/draw.h"

#include <math.h>

#include "base/text.h"

#define PICTURE_SHARE 0.7

struct grid {
	const struct canvas *canvas;
	struct box room;
	int rows, columns;
};

static int whole(json_object *object, const char *key, int least, int most)
{
	return (int)clamp(json_number(object, key, least), least, most);
}

/* In rows and columns. @width_key is "span" for a cell and "columns" for the highlight. */
static GdkRectangle extent(const struct grid *grid, json_object *object, const char *width_key)
{
	int x = whole(object, "column", 0, grid->columns - 1);
	int y = whole(object, "row", 0, grid->rows - 1);

	return (GdkRectangle){ x, y, whole(object, width_key, 1, grid->columns - x),
			       whole(object, "rows", 1, grid->rows - y) };
}

static struct box extent_box(const struct grid *grid, GdkRectangle at)
{
	double width = grid->room.width / grid->columns, height = grid->room.height / grid->rows;
	double x = round(at.x * width), y = round(at.y * height);

	return (struct box){ grid->room.x + x, grid->room.y + y,
			     round((at.x + at.width) * width) - x,
			     round((at.y + at.height) * height) - y };
}

static void draw_picture(const struct canvas *c, struct box box, GdkPixbuf *picture)
{
	double width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);
	double scale = MIN(box.width / width, box.height / height);

	if (scale <= 0)
		return;
	cairo_save(c->cairo);
	cairo_translate(c->cairo, box.x + (box.width - scale * width) / 2,
			box.y + (box.height - scale * height) / 2);
	cairo_scale(c->cairo, scale, scale);
	/* Symbols are mostly black lines on nothing. */
	paint_box(c->cairo, (struct box){ 0, 0, width, height }, 0, 0xffffff);
	gdk_cairo_set_source_pixbuf(c->cairo, picture, 0, 0);
	cairo_paint(c->cairo);
	cairo_restore(c->cairo);
}

/* Returns the cell's colour, and sets its label's. */
static uint32_t choose_colours(const struct palette *palette, json_object *cell, uint32_t *ink)
{
	const char *kind = json_text(cell, "kind") ?: "";

	*ink = palette->ink;
	if (json_flag(cell, "active")) {
		*ink = palette->on_bright;
		return palette->good;
	}
	if (streq(kind, "alarm")) {
		*ink = palette->on_alarm;
		return palette->alarm;
	}
	if (streq(kind, "word")) {
		*ink = palette->word_ink;
		return palette->word;
	}
	return streq(kind, "letter") || streq(kind, "phrase") ? palette->key : palette->command;
}

/* @lit is the highlight's colour if the cell is within it, else 0. */
static void draw_cell(const struct grid *grid, json_object *cell, GdkPixbuf *picture, uint32_t lit)
{
	const struct canvas *c = grid->canvas;
	struct box box = box_inset(extent_box(grid, extent(grid, cell, "span")),
				   MAX(round(0.07 * c->unit), 1));
	const char *label = json_text(cell, "label") ?: "";
	bool is_letter = g_utf8_strlen(label, -1) == 1;
	struct lettering lettering = { .size = (is_letter ? 1.5 : 1.05) * c->unit,
				       .alignment = PANGO_ALIGN_CENTER,
				       .bold = is_letter };
	uint32_t colour = choose_colours(c->palette, cell, &lettering.colour);

	paint_box(c->cairo, box, 0.2 * c->unit, lit ?: colour);
	if (lit)
		lettering.colour = c->palette->on_bright;
	/* The highlight hides the colour of an armed key, so it has a bar as well. */
	if (json_flag(cell, "active"))
		paint_box(c->cairo,
			  (struct box){ box.x + 2, box.y + 2, 0.25 * c->unit, box.height - 4 }, 0,
			  c->palette->on_bright);
	box = box_inset(box, 0.06 * box.height);
	if (picture)
		draw_picture(c, box_take_top(&box, (label[0] ? PICTURE_SHARE : 1) * box.height),
			     picture);
	paint_text(c->cairo, box, label, lettering);
}

void draw_board(const struct canvas *c)
{
	json_object *board = view_part(c->view, "board"),
		    *highlight = view_part(board, "highlight");
	json_object *cells = json_member(board, "cells", json_type_array);
	struct grid grid = { c, box_inset(c->box, round(0.15 * c->unit)), board_size(board, "rows"),
			     board_size(board, "columns") };
	uint32_t lit = json_flag(board, "leaving") ? c->palette->leaving : c->palette->highlight;
	GdkRectangle chosen = {};

	paint_colour(c->cairo, c->palette->ground);
	cairo_paint(c->cairo);
	if (highlight) {
		chosen = extent(&grid, highlight, "columns");
		paint_box(c->cairo, box_inset(extent_box(&grid, chosen), -1), 0.25 * c->unit,
			  c->palette->ink);
	}
	for (size_t i = 0; i < MIN(json_length(cells), (size_t)GRID_MAX * GRID_MAX); i++) {
		json_object *cell = json_object_array_get_idx(cells, i);
		GdkRectangle at = extent(&grid, cell, "span");

		draw_cell(&grid, cell, pictures_get(c->pictures, json_number(board, "id", 0), i),
			  gdk_rectangle_intersect(&at, &chosen, NULL) ? lit : 0);
	}
}
