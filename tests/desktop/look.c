// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * look FILE.png RRGGBB
 *
 * Prints "X Y WIDTH HEIGHT" of the pixels of a colour, and fails if there are none. With $DISPLAY
 * set, it first saves the X screen in the file.
 */
#include <X11/Xlib.h>
#include <cairo-xlib.h>

#include "base/macro.h"

/* Fewer may be the smoothed edge of something else. */
#define LEAST_PIXELS 50

static void save_screen(Display *display, const char *path)
{
	Screen *screen = DefaultScreenOfDisplay(display);
	cairo_surface_t *root = cairo_xlib_surface_create(
		display, screen->root, screen->root_visual, screen->width, screen->height);

	cairo_surface_write_to_png(root, path);
	cairo_surface_destroy(root);
}

int main(int argc, char **argv)
{
	Display *display = getenv("DISPLAY") ? XOpenDisplay(NULL) : NULL;
	int left = INT_MAX, top = INT_MAX, right = 0, bottom = 0, count = 0;
	cairo_surface_t *image;
	uint32_t colour;

	if (argc != 3)
		return 2;
	if (display)
		save_screen(display, argv[1]);
	image = cairo_image_surface_create_from_png(argv[1]);
	colour = strtoul(argv[2], NULL, 16);
	for (int y = 0; y < cairo_image_surface_get_height(image); y++) {
		const uint32_t *row =
			(const void *)(cairo_image_surface_get_data(image) +
				       (size_t)y * cairo_image_surface_get_stride(image));
		int width = cairo_image_surface_get_width(image);

		for (int x = 0; x < width; x++) {
			if ((row[x] & 0xffffff) != colour)
				continue;
			left = MIN(left, x);
			right = MAX(right, x);
			top = MIN(top, y);
			bottom = y;
			count++;
		}
	}
	if (count < LEAST_PIXELS)
		return EXIT_FAILURE;
	printf("%d %d %d %d\n", left, top, right - left + 1, bottom - top + 1);
	return EXIT_SUCCESS;
}
