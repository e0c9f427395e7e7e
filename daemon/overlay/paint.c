// SPDX-License-Identifier: GPL-2.0-or-later
#include "overlay/paint.h"

#include <math.h>
#include <pango/pangocairo.h>

#include "base/text.h"

#define SHRINK_STEP 0.85
#define SMALLEST_SHARE 0.5
/* More than any box can show; it bounds the work that a board's label can cause. */
#define TEXT_MAX_BYTES 600

static const struct palette palettes[] = {
	[OVERLAY_DARK] = {
		.ground = 0x12161c, .ink = 0xf5f5f0, .soft_ink = 0xc3cad4, .edge = 0x8792a2,
		.key = 0x333d4b, .command = 0x222932, .word = 0x16404d, .word_ink = 0xd6f4ff,
		.highlight = 0xffd84d, .leaving = 0xb9c6ff, .good = 0x6fe39a, .notice = 0xffe9c2,
		.on_bright = 0x101010, .alarm = 0xa30f14, .on_alarm = 0xffffff,
	},
	[OVERLAY_LIGHT] = {
		.ground = 0xe4e6ea, .ink = 0x101010, .soft_ink = 0x363c45, .edge = 0x59616d,
		.key = 0xffffff, .command = 0xcdd2da, .word = 0xd3eef7, .word_ink = 0x07323f,
		.highlight = 0xffc400, .leaving = 0x9fb0ff, .good = 0x3fc473, .notice = 0xffe9c2,
		.on_bright = 0x101010, .alarm = 0xa30f14, .on_alarm = 0xffffff,
	},
};

const struct palette *palette_for(enum overlay_theme theme)
{
	return &palettes[theme];
}

struct box box_inset(struct box box, double by)
{
	by = MIN(by, MIN(box.width, box.height) / 2);
	return (struct box){ box.x + by, box.y + by, box.width - 2 * by, box.height - 2 * by };
}

struct box box_take_top(struct box *box, double height)
{
	struct box part = { box->x, box->y, box->width, MIN(height, box->height) };

	box->y += part.height;
	box->height -= part.height;
	return part;
}

struct box box_take_left(struct box *box, double width)
{
	struct box part = { box->x, box->y, MIN(width, box->width), box->height };

	box->x += part.width;
	box->width -= part.width;
	return part;
}

void paint_colour(cairo_t *cairo, uint32_t colour)
{
	cairo_set_source_rgb(cairo, (colour >> 16) / 255.0, (colour >> 8 & 0xff) / 255.0,
			     (colour & 0xff) / 255.0);
}

void paint_box(cairo_t *cairo, struct box box, double radius, uint32_t colour)
{
	struct box inner = box_inset(box, radius);
	double right = inner.x + inner.width, bottom = inner.y + inner.height;

	radius = inner.x - box.x;
	cairo_new_path(cairo);
	cairo_arc(cairo, right, bottom, radius, 0, M_PI / 2);
	cairo_arc(cairo, inner.x, bottom, radius, M_PI / 2, M_PI);
	cairo_arc(cairo, inner.x, inner.y, radius, M_PI, 3 * M_PI / 2);
	cairo_arc(cairo, right, inner.y, radius, 3 * M_PI / 2, 2 * M_PI);
	paint_colour(cairo, colour);
	cairo_fill(cairo);
}

static void set_font(PangoLayout *layout, double size, bool bold)
{
	PangoFontDescription *font = pango_font_description_new();

	pango_font_description_set_family_static(font, "DejaVu Sans,sans-serif");
	pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
	/* Whole sizes, so that few fonts are loaded and their glyphs are reused. */
	pango_font_description_set_absolute_size(font, MAX(round(size), 1) * PANGO_SCALE);
	pango_layout_set_font_description(layout, font);
	pango_font_description_free(font);
}

static void shrink_to_fit(PangoLayout *layout, struct box box, struct lettering lettering)
{
	double size = lettering.size;

	while (size * SHRINK_STEP >= lettering.size * SMALLEST_SHARE) {
		int width, height;

		pango_layout_get_pixel_size(layout, &width, &height);
		if (width <= box.width && height <= box.height)
			return;
		size *= SHRINK_STEP;
		set_font(layout, size, lettering.bold);
	}
	pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
	pango_layout_set_height(layout, (int)(box.height * PANGO_SCALE));
	pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
}

double paint_text(cairo_t *cairo, struct box box, const char *text, struct lettering lettering)
{
	g_autoptr(PangoLayout) layout = NULL;
	char shown[TEXT_MAX_BYTES];
	int width, height;

	if (!text || !text[0] || box.width < 1 || box.height < 1)
		return 0;
	text_copy(shown, sizeof(shown), text);
	lettering.size = MIN(lettering.size, box.height / 1.2);
	layout = pango_cairo_create_layout(cairo);
	pango_layout_set_text(layout, shown, -1);
	pango_layout_set_alignment(layout, lettering.alignment);
	pango_layout_set_width(layout, (int)(box.width * PANGO_SCALE));
	set_font(layout, lettering.size, lettering.bold);
	if (lettering.keep_end) {
		pango_layout_set_single_paragraph_mode(layout, true);
		pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_START);
	} else {
		shrink_to_fit(layout, box, lettering);
	}

	pango_layout_get_pixel_size(layout, &width, &height);
	paint_colour(cairo, lettering.colour);
	cairo_move_to(cairo, round(box.x), round(box.y + (box.height - height) / 2));
	pango_cairo_show_layout(cairo, layout);
	return width;
}
