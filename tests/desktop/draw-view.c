// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * usage: draw-view VIEW.json OUT.png|OUT.pdf [SETTING=VALUE]...
 * Draws a view as the overlay would, over a blank 1280 by 720 desktop, for looking at.
 * A PDF keeps the text, so that a test can read what was drawn.
 */
#include <cairo-pdf.h>

#include "base/log.h"
#include "base/text.h"
#include "overlay/draw.h"

#define VIEW_MAX_BYTES (1 << 20)
#define WIDTH 1280
#define HEIGHT 720

static int load(int argc, char **argv, struct frame *frame, struct error *error)
{
	struct settings settings;
	int r = json_load(argv[1], VIEW_MAX_BYTES, &frame->view, error);

	settings_init(&settings);
	for (int i = 3; i < argc && r >= 0; i++) {
		const char *name = strsep(&argv[i], "=");

		r = settings_set(&settings, name, argv[i] ?: "", error);
	}
	frame->settings = settings.overlay;
	/* A view file may carry the answer to GetImages. */
	frame->language = view_language(frame->view);
	frame->pictures = pictures_new(view_part(frame->view, "pictures"));
	return r;
}

int main(int argc, char **argv)
{
	struct screen screen = { { { 0, 0, WIDTH, HEIGHT } }, 1 };
	struct error error = { "usage: draw-view VIEW.json OUT.png|OUT.pdf [SETTING=VALUE]..." };
	struct frame frame = {};
	cairo_surface_t *surface;
	cairo_t *cairo;
	bool is_pdf;

	if (argc < 3 || load(argc, argv, &frame, &error) < 0) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	is_pdf = text_ends_with(argv[2], ".pdf");
	surface = is_pdf ? cairo_pdf_surface_create(argv[2], WIDTH, HEIGHT) :
			   cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
	cairo = cairo_create(surface);
	paint_colour(cairo, 0xb8c0c8);
	cairo_paint(cairo);
	scene_arrange(&frame.scene, frame.view, &screen, &frame.settings);
	for (enum piece piece = 0; piece < PIECE_COUNT; piece++) {
		cairo_identity_matrix(cairo);
		cairo_translate(cairo, frame.scene.areas[piece].x, frame.scene.areas[piece].y);
		if (frame.scene.areas[piece].width)
			draw_piece(cairo, &frame, piece);
	}
	if (!is_pdf)
		return cairo_surface_write_to_png(surface, argv[2]) != CAIRO_STATUS_SUCCESS;
	cairo_surface_finish(surface);
	return cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS;
}
