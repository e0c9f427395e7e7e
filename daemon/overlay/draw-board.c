// SPDX-License-Identifier: GPL-2.0-or-later
#include "overlay/draw.h"

#include <math.h>

#include "base/text.h"

#define PICTURE_SHARE 0.7

struct grid {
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

/* With room for the highlight's frame. */
static GdkRectangle extent_pixels(const struct grid *grid, GdkRectangle at)
{
	struct box box = box_inset(extent_box(grid, at), -1);

	return (GdkRectangle){ (int)box.x, (int)box.y, (int)box.width, (int)box.height };
}

static struct grid grid_of(json_object *board, struct box box, double unit)
{
	return (struct grid){ box_inset(box, round(0.15 * unit)), board_size(board, "rows"),
			      board_size(board, "columns") };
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
static void draw_cell(const struct canvas *c, const struct grid *grid, json_object *cell,
		      GdkPixbuf *picture, uint32_t lit)
{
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
	struct grid grid = grid_of(board, c->box, c->unit);
	uint32_t lit = json_flag(board, "leaving") ? c->palette->leaving : c->palette->highlight;
	GdkRectangle chosen = {}, clip;

	gdk_cairo_get_clip_rectangle(c->cairo, &clip);
	paint_colour(c->cairo, c->palette->ground);
	cairo_paint(c->cairo);
	if (highlight) {
		chosen = extent(&grid, highlight, "columns");
		paint_box(c->cairo, box_inset(extent_box(&grid, chosen), -1), 0.25 * c->unit,
			  c->palette->ink);
	}
	for (size_t i = 0; i < MIN(json_length(cells), (size_t)GRID_MAX * GRID_MAX); i++) {
		json_object *cell = json_object_array_get_idx(cells, i);
		GdkRectangle at = extent(&grid, cell, "span"), pixels = extent_pixels(&grid, at);

		if (!gdk_rectangle_intersect(&pixels, &clip, NULL))
			continue;
		draw_cell(c, &grid, cell, pictures_get(c->pictures, json_number(board, "id", 0), i),
			  gdk_rectangle_intersect(&at, &chosen, NULL) ? lit : 0);
	}
}

bool board_step_area(const struct frame *frame, json_object *before, GdkRectangle *area)
{
	json_object *old = view_part(before, "board"), *new = view_part(frame->view, "board");
	json_object *from = view_part(old, "highlight"), *to = view_part(new, "highlight");
	const GdkRectangle *size = &frame->scene.areas[PIECE_BOARD];
	struct grid grid =
		grid_of(new, (struct box){ 0, 0, size->width, size->height }, frame->scene.unit);
	GdkRectangle a, b;

	if (!from || !to || json_number(old, "id", 0) != json_number(new, "id", 0) ||
	    !json_object_equal(json_object_object_get(old, "cells"),
			       json_object_object_get(new, "cells")))
		return false;
	a = extent(&grid, from, "columns");
	b = extent(&grid, to, "columns");
	gdk_rectangle_union(&a, &b, &a);
	*area = extent_pixels(&grid, a);
	return true;
}
