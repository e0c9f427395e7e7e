/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Colours, boxes and text that fits. */

#include <gdk/gdk.h>

#include "base/json.h"
#include "base/language.h"
#include "config/settings.h"

/* Colours are 0xRRGGBB. Every pair that is used for text has a contrast of 7 to 1 or more. */
struct palette {
	uint32_t ground, ink, soft_ink, edge;
	uint32_t key, command, word, word_ink;
	uint32_t highlight, leaving, good, notice, on_bright;
	uint32_t alarm, on_alarm;
};

const struct palette *palette_for(enum overlay_theme theme);

struct box {
	double x, y, width, height;
};

struct pictures;

struct canvas {
	cairo_t *cairo;
	struct box box;
	double unit;
	const struct palette *palette;
	const struct language *language;
	json_object *view;
	const struct pictures *pictures;
};

struct lettering {
	double size; /* the largest; text shrinks and wraps to fit */
	uint32_t colour;
	PangoAlignment alignment;
	bool bold;
	bool keep_end; /* one line at full size, which loses its start instead */
};

struct box box_inset(struct box box, double by);
/* Cuts a part off @box and returns it. */
struct box box_take_top(struct box *box, double height);
struct box box_take_left(struct box *box, double width);

void paint_colour(cairo_t *cairo, uint32_t colour);
void paint_box(cairo_t *cairo, struct box box, double radius, uint32_t colour);
/* Centred vertically. Returns the width that it took. @text may be NULL. */
double paint_text(cairo_t *cairo, struct box box, const char *text, struct lettering lettering);
