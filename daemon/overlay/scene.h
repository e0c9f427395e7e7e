/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Where each part of a view goes on the screen. Arithmetic only. */

#include <gdk/gdk.h>

#include "base/json.h"
#include "base/text.h"
#include "config/settings.h"

#define MONITORS_MAX 8
#define GRID_MAX 20

/* From the bottom of the pile to the top. */
enum piece {
	PIECE_BAND,
	PIECE_CHOSEN_LINE,
	PIECE_LINE,
	PIECE_MARKER, /* a ring round the target, or the heading's arrow */
	PIECE_STATUS,
	PIECE_METER,
	PIECE_TEXT,
	PIECE_MORSE,
	PIECE_BOARD,
	PIECE_PROGRESS,
	PIECE_NOTICE,
	PIECE_ALARM,
	PIECE_COUNT,
};

struct screen {
	GdkRectangle monitors[MONITORS_MAX]; /* the main one first */
	size_t count;
};

struct scene {
	GdkRectangle areas[PIECE_COUNT]; /* empty for a piece that is not shown */
	double unit; /* the height of ordinary text */
	/* The dock stays where it has fled to, for as long as it keeps its width. */
	unsigned int dock_place;
	int dock_width;
};

static inline json_object *view_part(json_object *view, const char *name)
{
	return json_member(view, name, json_type_object);
}

static inline const struct language *view_language(json_object *view)
{
	return language_find(json_text(view, "language") ?: "");
}

/* Odd, so that a line has a middle pixel. */
static inline int line_thickness(double unit)
{
	return MAX((int)(0.2 * unit), 4) | 1;
}

/* A board's "rows" or "columns". */
static inline int board_size(json_object *board, const char *name)
{
	return (int)clamp(json_number(board, name, 1), 1, GRID_MAX);
}

/* The monitor that holds a point, or else the main one. */
size_t screen_monitor_at(const struct screen *screen, int x, int y);

/* @scene starts zeroed, and carries over from one view to the next. */
void scene_arrange(struct scene *scene, json_object *view, const struct screen *screen,
		   const struct overlay_settings *settings);
