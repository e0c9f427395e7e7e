// SPDX-License-Identifier: GPL-2.0-or-later
/* What lies over the desktop. It is bright with a dark outline, to show on anything. */
#include "overlay/draw.h"

#include <math.h>

#define OUTLINE 0x000000
#define BAND_COLOUR 0x4db8ff
#define BAND_TINT 0.12

static void stroke_outlined(cairo_t *cairo, double width, uint32_t colour)
{
	paint_colour(cairo, OUTLINE);
	cairo_set_line_width(cairo, width);
	cairo_stroke_preserve(cairo);
	paint_colour(cairo, colour);
	cairo_set_line_width(cairo, width - 2);
	cairo_stroke(cairo);
}

void draw_band(const struct canvas *c)
{
	double width = line_thickness(c->unit);
	struct box frame = box_inset(c->box, width / 2);

	paint_colour(c->cairo, BAND_COLOUR);
	cairo_paint_with_alpha(c->cairo, BAND_TINT);
	cairo_rectangle(c->cairo, frame.x, frame.y, frame.width, frame.height);
	stroke_outlined(c->cairo, width, BAND_COLOUR);
}

static void draw_bar(const struct canvas *c, uint32_t colour)
{
	paint_box(c->cairo, c->box, 0, OUTLINE);
	paint_box(c->cairo, box_inset(c->box, 1), 0, colour);
}

void draw_line(const struct canvas *c)
{
	draw_bar(c, c->palette->highlight);
}

void draw_chosen_line(const struct canvas *c)
{
	draw_bar(c, c->palette->good);
}

/* Points up from the origin, and leaves the origin itself clear. */
static void trace_arrow(cairo_t *cairo, double radius)
{
	static const double corners[][2] = { { 0, 0.95 },    { 0.3, 0.58 },   { 0.11, 0.58 },
					     { 0.11, 0.28 }, { -0.11, 0.28 }, { -0.11, 0.58 },
					     { -0.3, 0.58 } };

	cairo_new_sub_path(cairo);
	for (size_t i = 0; i < ARRAY_SIZE(corners); i++)
		cairo_line_to(cairo, corners[i][0] * radius, -corners[i][1] * radius);
	cairo_close_path(cairo);
}

void draw_marker(const struct canvas *c)
{
	json_object *heading = view_part(c->view, "heading"),
		    *target = view_part(c->view, "target");
	double radius = c->box.width / 2, width = line_thickness(c->unit);
	bool busy = json_flag(target, "dragging") || json_number(heading, "speed", 0) > 0;
	uint32_t colour = busy ? c->palette->good : c->palette->highlight;

	if (!target)
		paint_box(c->cairo, c->box, radius, c->palette->ground);
	cairo_translate(c->cairo, radius, radius);
	if (!heading) {
		cairo_arc(c->cairo, 0, 0, radius - width, 0, 2 * M_PI);
		stroke_outlined(c->cairo, width, colour);
		return;
	}
	cairo_rotate(c->cairo, clamp(json_number(heading, "degrees", 0), 0, 360) * M_PI / 180);
	trace_arrow(c->cairo, radius);
	if (json_flag(heading, "both_ways")) {
		cairo_rotate(c->cairo, M_PI);
		trace_arrow(c->cairo, radius);
	}
	paint_colour(c->cairo, colour);
	cairo_fill_preserve(c->cairo);
	paint_colour(c->cairo, OUTLINE);
	cairo_set_line_width(c->cairo, 2);
	cairo_stroke(c->cairo);
}
