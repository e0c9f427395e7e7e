// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The sweep and the marker go where the view says, and a menu goes beside the target. Everything
 * else is stacked in the dock, which stands at an edge and moves if it is in the way.
 */
#include "overlay/scene.h"

#include <math.h>

#include "base/text.h"

#define UNITS_PER_SCREEN 36
#define SMALLEST_UNIT 15
/* The strips and banners together must leave room for a board. */
#define FEWEST_UNITS 15.0
/* Of the screen's height. At the least, a board at one edge or the other clears any point. */
#define BOARD_LEAST_SHARE 0.3
#define BOARD_MOST_SHARE 0.52
#define LONG_LABEL 12

/* Sizes in units. */
#define DOCK_WIDTH 21
#define WIDE_DOCK_WIDTH 26
#define METER_WIDTH 5.5
#define STRIP_HEIGHT 2.2
#define MARKER_SIZE 7
#define RING_SIZE 2.4
#define STRIPS_ROOM 8.5
#define CLEARANCE 1.4

static const enum piece dock_pieces[] = { PIECE_STATUS,	  PIECE_METER,	PIECE_TEXT, PIECE_MORSE,
					  PIECE_PROGRESS, PIECE_NOTICE, PIECE_ALARM };

struct arrangement {
	struct scene *scene;
	json_object *view;
	const struct screen *screen;
	const struct overlay_settings *settings;
	GdkRectangle whole, monitor;
	GdkRectangle keep_clear;
	bool has_target, board_is_docked, has_dial;
	GdkPoint target;
};

static int units(const struct arrangement *a, double count)
{
	return (int)lround(a->scene->unit * count);
}

static int along(double share, int start, int length)
{
	return start + MIN((int)(clamp(share, 0, 1) * length), length - 1);
}

size_t screen_monitor_at(const struct screen *screen, int x, int y)
{
	for (size_t i = 0; i < screen->count; i++)
		if (gdk_rectangle_intersect(&screen->monitors[i], &(GdkRectangle){ x, y, 1, 1 },
					    NULL))
			return i;
	return 0;
}

static GdkRectangle monitor_at(const struct arrangement *a, int x, int y)
{
	return a->screen->monitors[screen_monitor_at(a->screen, x, y)];
}

static GdkRectangle square_at(GdkPoint centre, int side)
{
	return (GdkRectangle){ centre.x - side / 2, centre.y - side / 2, side, side };
}

static GdkRectangle upright(const struct arrangement *a, int x, int width)
{
	GdkRectangle monitor = monitor_at(a, x + width / 2, a->monitor.y + a->monitor.height / 2);

	return (GdkRectangle){ x, monitor.y, width, monitor.height };
}

static GdkRectangle level(const struct arrangement *a, int x, int y, int height)
{
	GdkRectangle monitor = monitor_at(a, x, y + height / 2);

	return (GdkRectangle){ monitor.x, y, monitor.width, height };
}

static void place_sweep(struct arrangement *a, json_object *sweep)
{
	GdkRectangle *areas = a->scene->areas;
	bool sideways = !streq(json_text(sweep, "axis") ?: "x", "y");
	int start = sideways ? a->whole.x : a->whole.y;
	int length = sideways ? a->whole.width : a->whole.height;
	int thickness = line_thickness(a->scene->unit);
	double from = json_number(sweep, "from", 0), line = json_number(sweep, "line", -1);
	/* The band's frame lies outside it, and its size does not vary with rounding. */
	int band_at = along(from, start, length) - thickness;
	int band_size = along(json_number(sweep, "to", 0) - from, 0, length) + 2 * thickness;
	int line_at = along(line, start, length) - thickness / 2;
	int x = along(json_number(sweep, "x", 0.5), a->whole.x, a->whole.width);

	areas[PIECE_BAND] =
		sideways ? upright(a, band_at, band_size) : level(a, x, band_at, band_size);
	if (line >= 0)
		areas[PIECE_LINE] =
			sideways ? upright(a, line_at, thickness) : level(a, x, line_at, thickness);
	a->keep_clear = areas[PIECE_BAND];
	if (sideways)
		return;
	areas[PIECE_CHOSEN_LINE] = upright(a, x - thickness / 2, thickness);
	a->keep_clear = upright(a, x - units(a, CLEARANCE), units(a, 2 * CLEARANCE));
}

static bool has_long_labels(json_object *board)
{
	json_object *cells = json_member(board, "cells", json_type_array);

	for (size_t i = 0; i < json_length(cells); i++) {
		json_object *cell = json_object_array_get_idx(cells, i);

		/* Predictions come and go, and the board must not change size with them. */
		if (!streq(json_text(cell, "kind") ?: "", "word") &&
		    g_utf8_strlen(json_text(cell, "label") ?: "", -1) >
			    LONG_LABEL * json_number(cell, "span", 1))
			return true;
	}
	return false;
}

static double board_share(const struct arrangement *a)
{
	int y = a->target.y - a->monitor.y;
	int room = MAX(y, a->monitor.height - y) - units(a, STRIPS_ROOM);
	double share = a->has_target ? (double)room / a->monitor.height : BOARD_MOST_SHARE;

	return clamp(share, BOARD_LEAST_SHARE * a->settings->scale,
		     BOARD_MOST_SHARE * a->settings->scale);
}

static void size_board(struct arrangement *a, json_object *board)
{
	GdkRectangle *area = &a->scene->areas[PIECE_BOARD];
	bool images = json_flag(board, "images"), wordy = has_long_labels(board);
	double share = board_share(a);
	double width = wordy ? 10 : images || json_flag(board, "menu") ? 7.5 : 4.4;
	double height = images ? 5 : wordy ? 2.8 : 2.2;

	area->width = MIN(units(a, width * board_size(board, "columns")), a->monitor.width);
	area->height =
		MIN(units(a, height * board_size(board, "rows")), (int)(share * a->monitor.height));
}

/* Under the target or over it, whichever has more room. */
static void place_menu(struct arrangement *a)
{
	GdkRectangle *area = &a->scene->areas[PIECE_BOARD];
	int gap = units(a, CLEARANCE);
	int above = a->target.y - gap - a->monitor.y;
	int below = a->monitor.y + a->monitor.height - a->target.y - gap;

	area->height = MIN(area->height, MAX(above, below));
	area->y = below >= above ? a->target.y + gap : a->target.y - gap - area->height;
	area->x = CLAMP(a->target.x - area->width / 2, a->monitor.x,
			a->monitor.x + a->monitor.width - area->width);
	gdk_rectangle_union(&a->keep_clear, area, &a->keep_clear);
}

static void stack(struct arrangement *a, GdkRectangle *dock, enum piece piece, int height)
{
	a->scene->areas[piece] = (GdkRectangle){ 0, dock->height, dock->width, height };
	dock->height += height;
}

/* These come and go, so they stand at the dock's inner end, where they push nothing aside. */
static void stack_banners(struct arrangement *a, GdkRectangle *dock)
{
	if (view_part(a->view, "progress"))
		stack(a, dock, PIECE_PROGRESS, units(a, 1.8));
	if (json_text(a->view, "notice"))
		stack(a, dock, PIECE_NOTICE, units(a, 2.8));
	if (json_flag(a->view, "alarm"))
		stack(a, dock, PIECE_ALARM, units(a, 4));
}

/* Lays the dock's pieces out from its own corner, and returns its size. */
static GdkRectangle stack_dock(struct arrangement *a, int width, int board_height, bool at_top)
{
	GdkRectangle *areas = a->scene->areas, dock = { .width = width };
	int side = MIN(units(a, MARKER_SIZE), width);

	if (!at_top)
		stack_banners(a, &dock);
	if (a->has_dial) {
		stack(a, &dock, PIECE_MARKER, side);
		areas[PIECE_MARKER].x = (width - side) / 2;
		areas[PIECE_MARKER].width = side;
	}
	stack(a, &dock, PIECE_STATUS, units(a, STRIP_HEIGHT));
	if (a->settings->meter && view_part(a->view, "meter")) {
		areas[PIECE_METER] = areas[PIECE_STATUS];
		areas[PIECE_METER].width = MIN(units(a, METER_WIDTH), width / 3);
		areas[PIECE_METER].x = areas[PIECE_STATUS].width -= areas[PIECE_METER].width;
	}
	if (view_part(a->view, "text"))
		stack(a, &dock, PIECE_TEXT, units(a, 2));
	if (view_part(a->view, "morse"))
		stack(a, &dock, PIECE_MORSE, units(a, 4.4));
	if (a->board_is_docked)
		stack(a, &dock, PIECE_BOARD, board_height);
	if (at_top)
		stack_banners(a, &dock);
	return dock;
}

/* Places 0 to 3: right and left at the preferred edge, then at the other. */
static GdkRectangle dock_at(struct arrangement *a, unsigned int place, int board_height)
{
	bool at_top = (a->settings->edge == OVERLAY_TOP) != (place >= 2);
	GdkRectangle dock = stack_dock(a, a->scene->dock_width, board_height, at_top);
	int spare = a->monitor.width - dock.width;

	/* A board is read for minutes on end, so it stands in the middle. */
	dock.x = a->monitor.x + (a->board_is_docked ? spare / 2 : place % 2 ? 0 : spare);
	dock.y = a->monitor.y + (at_top ? 0 : MAX(a->monitor.height - dock.height, 0));
	return dock;
}

static int overlap(const struct arrangement *a, GdkRectangle dock)
{
	GdkRectangle both;

	return gdk_rectangle_intersect(&dock, &a->keep_clear, &both) ? both.width * both.height : 0;
}

static void move_by(GdkRectangle *area, GdkRectangle dock)
{
	area->x += dock.x;
	area->y += dock.y;
}

static void place_dock(struct arrangement *a)
{
	struct scene *scene = a->scene;
	GdkRectangle board = scene->areas[PIECE_BOARD], dock;
	bool wide = view_part(a->view, "text") || view_part(a->view, "morse");
	int width = MAX(units(a, wide ? WIDE_DOCK_WIDTH : DOCK_WIDTH),
			a->board_is_docked ? board.width : 0);

	width = MIN(width, a->monitor.width);
	if (width != scene->dock_width)
		scene->dock_place = 0;
	scene->dock_width = width;
	board.height = MIN(board.height, a->monitor.height - stack_dock(a, width, 0, false).height);
	for (unsigned int place = 0; place < 4; place++)
		if (overlap(a, dock_at(a, place, board.height)) <
		    overlap(a, dock_at(a, scene->dock_place, board.height)))
			scene->dock_place = place;

	dock = dock_at(a, scene->dock_place, board.height);
	for (size_t i = 0; i < ARRAY_SIZE(dock_pieces); i++)
		move_by(&scene->areas[dock_pieces[i]], dock);
	if (a->board_is_docked)
		move_by(&scene->areas[PIECE_BOARD], dock);
	if (a->has_dial)
		move_by(&scene->areas[PIECE_MARKER], dock);
}

static void find_target(struct arrangement *a)
{
	json_object *target = view_part(a->view, "target");

	a->whole = a->monitor = a->screen->monitors[0];
	for (size_t i = 1; i < a->screen->count; i++)
		gdk_rectangle_union(&a->whole, &a->screen->monitors[i], &a->whole);
	a->has_target = target;
	if (!target)
		return;
	a->target.x = along(json_number(target, "x", 0), a->whole.x, a->whole.width);
	a->target.y = along(json_number(target, "y", 0), a->whole.y, a->whole.height);
	a->monitor = monitor_at(a, a->target.x, a->target.y);
}

void scene_arrange(struct scene *scene, json_object *view, const struct screen *screen,
		   const struct overlay_settings *settings)
{
	struct arrangement a = {
		.scene = scene, .view = view, .screen = screen, .settings = settings
	};
	json_object *board = view_part(view, "board");
	bool heading = view_part(view, "heading"), has_menu;

	memset(scene->areas, 0, sizeof(scene->areas));
	if (!view || !screen->count)
		return;
	find_target(&a);
	scene->unit = settings->scale * MAX(a.monitor.height / UNITS_PER_SCREEN, SMALLEST_UNIT);
	scene->unit = MIN(scene->unit, a.monitor.height / FEWEST_UNITS);
	has_menu = a.has_target && json_flag(board, "menu");
	a.board_is_docked = board && !has_menu;
	a.has_dial = heading && !a.has_target;

	if (a.has_target) {
		a.keep_clear =
			square_at(a.target, units(&a, heading ? MARKER_SIZE : 2 * CLEARANCE));
		if (heading || has_menu || json_flag(view_part(view, "target"), "dragging"))
			scene->areas[PIECE_MARKER] =
				square_at(a.target, units(&a, heading ? MARKER_SIZE : RING_SIZE));
	}
	if (view_part(view, "sweep"))
		place_sweep(&a, view_part(view, "sweep"));
	if (board)
		size_board(&a, board);
	if (has_menu)
		place_menu(&a);
	place_dock(&a);
}
