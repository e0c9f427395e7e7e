// SPDX-License-Identifier: GPL-2.0-or-later
/* The overlay's layout and drawing, with no display. */
#include <glob.h>

#include "base/random.h"
#include "overlay/draw.h"
#include "support/seed.h"
#include "support/test.h"

static const struct screen screens[] = {
	{ { { 0, 0, 1920, 1080 } }, 1 },
	{ { { 0, 0, 800, 480 } }, 1 },
	{ { { 0, 0, 768, 1366 } }, 1 },
	{ { { 1280, 0, 1920, 1080 }, { 0, 0, 1280, 1080 } }, 2 },
};

static struct frame load(const char *path)
{
	struct settings settings;
	struct frame frame = {};
	struct error error;

	settings_init(&settings);
	frame.settings = settings.overlay;
	assert_works(json_load(path, 1 << 20, &frame.view, &error));
	frame.language = view_language(frame.view);
	return frame;
}

static void for_each_view(void (*check)(struct frame *frame))
{
	glob_t files;

	assert_int_equal(glob("tests/desktop/views/*.json", 0, NULL, &files), 0);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		struct frame frame = load(files.gl_pathv[i]);

		check(&frame);
		json_object_put(frame.view);
	}
	globfree(&files);
}

static void assert_tidy(const struct scene *scene, const struct screen *screen)
{
	for (enum piece piece = PIECE_STATUS; piece < PIECE_COUNT; piece++) {
		const GdkRectangle *area = &scene->areas[piece];
		GdkRectangle shown;

		if (!area->width)
			continue;
		gdk_rectangle_intersect(
			area, &screen->monitors[screen_monitor_at(screen, area->x, area->y)],
			&shown);
		assert_true(gdk_rectangle_equal(area, &shown));
		for (enum piece other = PIECE_STATUS; other < piece; other++)
			if (gdk_rectangle_intersect(area, &scene->areas[other], NULL))
				fail_msg("pieces %d and %d overlap", piece, other);
	}
}

static void check_every_target(struct frame *frame)
{
	json_object *target = view_part(frame->view, "target");

	for (size_t i = 0; target && i < ARRAY_SIZE(screens); i++) {
		const struct screen *screen = &screens[i];
		int width = screen->monitors[0].x + screen->monitors[0].width;
		int height = screen->monitors[0].height;

		for (int step = 0; step < 21 * 21; step++) {
			int column = step % 21, row = step / 21;
			GdkRectangle pixel = { (width - 1) * column / 20, (height - 1) * row / 20,
					       1, 1 };

			json_set_number(target, "x", (pixel.x + 0.5) / width);
			json_set_number(target, "y", (pixel.y + 0.5) / height);
			scene_arrange(&frame->scene, frame->view, screen, &frame->settings);
			assert_tidy(&frame->scene, screen);
			for (enum piece piece = PIECE_STATUS; piece < PIECE_COUNT; piece++)
				if (gdk_rectangle_intersect(&frame->scene.areas[piece], &pixel,
							    NULL))
					fail_msg("%s: piece %d covers %d,%d of screen %zu",
						 json_text(frame->view, "title"), piece, pixel.x,
						 pixel.y, i);
		}
	}
}

static void nothing_covers_the_target(void **state)
{
	for_each_view(check_every_target);
}

static void check_largest(struct frame *frame)
{
	frame->settings.scale = 2.4;
	scene_arrange(&frame->scene, frame->view, &screens[0], &frame->settings);
	assert_tidy(&frame->scene, &screens[0]);
}

static void the_largest_scale_fits(void **state)
{
	for_each_view(check_largest);
}

static void banners_do_not_move_the_board(void **state)
{
	struct frame frame = load("tests/desktop/views/keyboard.json");
	GdkRectangle before;

	scene_arrange(&frame.scene, frame.view, &screens[0], &frame.settings);
	before = frame.scene.areas[PIECE_BOARD];
	json_set_text(frame.view, "notice", "A lead is off");
	json_set_flag(frame.view, "alarm", true);
	scene_arrange(&frame.scene, frame.view, &screens[0], &frame.settings);
	assert_true(gdk_rectangle_equal(&before, &frame.scene.areas[PIECE_BOARD]));
}

static void check_notice(struct frame *frame)
{
	json_set_text(frame->view, "notice", "Calling for help. Stop to cancel.");
	for (size_t i = 0; i < ARRAY_SIZE(screens); i++) {
		scene_arrange(&frame->scene, frame->view, &screens[i], &frame->settings);
		assert_true(frame->scene.areas[PIECE_NOTICE].height > 2 * frame->scene.unit);
		assert_tidy(&frame->scene, &screens[i]);
	}
}

static void a_notice_is_uncovered_in_every_mode(void **state)
{
	for_each_view(check_notice);
}

/* The caller frees the result. */
static char *alarm_checksum(struct frame *frame, const char *cause)
{
	cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 400, 60);
	cairo_t *cairo = cairo_create(surface);
	char *checksum;

	json_set_text(frame->view, "alarm_cause", cause);
	scene_arrange(&frame->scene, frame->view, &screens[1], &frame->settings);
	draw_piece(cairo, frame, PIECE_ALARM);
	checksum = g_compute_checksum_for_data(
		G_CHECKSUM_MD5, cairo_image_surface_get_data(surface), (size_t)4 * 400 * 60);
	cairo_destroy(cairo);
	cairo_surface_destroy(surface);
	return checksum;
}

static void each_cause_of_the_alarm_has_its_banner(void **state)
{
	struct frame before = load("tests/desktop/views/alarm.json");
	struct frame frame = load("tests/desktop/views/alarm.json");
	g_autofree char *lost = alarm_checksum(&frame, "lost-input");
	g_autofree char *test = alarm_checksum(&frame, "test");
	g_autofree char *call = alarm_checksum(&frame, "call");

	assert_string_not_equal(call, lost);
	assert_string_not_equal(call, test);
	assert_string_not_equal(lost, test);
	assert_true(piece_differs(PIECE_ALARM, before.view, frame.view));
}

static void the_line_is_centred_on_its_pixel(void **state)
{
	struct frame frame = load("tests/desktop/views/line.json");
	const GdkRectangle *areas = frame.scene.areas;

	scene_arrange(&frame.scene, frame.view, &screens[0], &frame.settings);
	assert_int_equal(areas[PIECE_LINE].y + areas[PIECE_LINE].height / 2, 486);
	assert_int_equal(areas[PIECE_CHOSEN_LINE].x + areas[PIECE_CHOSEN_LINE].width / 2, 672);
}

static void draw_board_within(cairo_surface_t *surface, const struct frame *frame,
			      GdkRectangle part)
{
	cairo_t *cairo = cairo_create(surface);

	gdk_cairo_rectangle(cairo, &part);
	cairo_clip(cairo);
	draw_piece(cairo, frame, PIECE_BOARD);
	cairo_destroy(cairo);
}

static void a_step_of_the_scan_redraws_enough(void **state)
{
	struct frame before = load("tests/desktop/views/keyboard.json");
	struct frame after = load("tests/desktop/views/keyboard.json");
	json_object *highlight = view_part(view_part(after.view, "board"), "highlight");
	GdkRectangle all = { 0, 0, 800, 200 }, part;
	cairo_surface_t *patched =
		cairo_image_surface_create(CAIRO_FORMAT_ARGB32, all.width, all.height);
	cairo_surface_t *whole =
		cairo_image_surface_create(CAIRO_FORMAT_ARGB32, all.width, all.height);

	json_set_number(highlight, "row", 3);
	json_set_number(highlight, "columns", 1);
	scene_arrange(&before.scene, before.view, &screens[1], &before.settings);
	after.scene = before.scene;
	assert_true(board_step_area(&after, before.view, &part));
	assert_true(part.height < after.scene.areas[PIECE_BOARD].height / 2);
	draw_board_within(patched, &before, all);
	draw_board_within(patched, &after, part);
	draw_board_within(whole, &after, all);
	assert_int_equal(memcmp(cairo_image_surface_get_data(patched),
				cairo_image_surface_get_data(whole),
				(size_t)4 * all.width * all.height),
			 0);
}

static double luminance(uint32_t colour)
{
	static const double weights[] = { 0.0722, 0.7152, 0.2126 };
	double sum = 0;

	for (int i = 0; i < 3; i++) {
		double value = (colour >> 8 * i & 0xff) / 255.0;

		sum += weights[i] *
		       (value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4));
	}
	return sum;
}

static void text_has_a_contrast_of_seven(void **state)
{
	for (enum overlay_theme theme = OVERLAY_DARK; theme <= OVERLAY_LIGHT; theme++) {
		const struct palette *p = palette_for(theme);
		const uint32_t pairs[][2] = {
			{ p->ink, p->ground },	      { p->soft_ink, p->ground },
			{ p->ink, p->key },	      { p->ink, p->command },
			{ p->word_ink, p->word },     { p->on_bright, p->highlight },
			{ p->on_bright, p->leaving }, { p->on_bright, p->good },
			{ p->on_bright, p->notice },  { p->on_alarm, p->alarm },
		};

		for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
			double a = luminance(pairs[i][0]) + 0.05, b = luminance(pairs[i][1]) + 0.05;

			if (MAX(a, b) / MIN(a, b) < 7)
				fail_msg("%06x on %06x", pairs[i][0], pairs[i][1]);
		}
	}
}

static void spoil(json_object *object, struct random *random)
{
	static const char *const values[] = { "null", "-1e300", "1e300", "0",	  "\"\\n<b>\"",
					      "[]",   "{}",	"true",	 "[null]" };

	for (size_t i = 0; i < json_length(object); i++)
		spoil(json_object_array_get_idx(object, i), random);
	if (!json_object_is_type(object, json_type_object))
		return;
	json_object_object_foreach(object, key, member) {
		if (random_below(random, 8) == 0)
			json_object_object_add(
				object, key,
				json_tokener_parse(
					values[random_below(random, ARRAY_SIZE(values))]));
		else
			spoil(member, random);
	}
}

static struct random spoiling;

static void check_spoiled(struct frame *frame)
{
	cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 64, 64);
	cairo_t *cairo = cairo_create(surface);

	for (int round = 0; round < 12; round++) {
		scene_arrange(&frame->scene, frame->view, &screens[1], &frame->settings);
		for (enum piece piece = 0; piece < PIECE_COUNT; piece++)
			if (frame->scene.areas[piece].width > 0)
				draw_piece(cairo, frame, piece);
		assert_int_equal(cairo_status(cairo), CAIRO_STATUS_SUCCESS);
		spoil(frame->view, &spoiling);
	}
	cairo_destroy(cairo);
	cairo_surface_destroy(surface);
}

static void malformed_views_are_drawn_without_harm(void **state)
{
	spoiling.state = test_seed(1);
	for_each_view(check_spoiled);
}

static char *png_uri(int width)
{
	g_autoptr(GdkPixbuf) picture = gdk_pixbuf_new(GDK_COLORSPACE_RGB, false, 8, width, 40);
	g_autofree char *data = NULL, *text = NULL;
	gsize size;

	gdk_pixbuf_fill(picture, 0);
	assert_true(gdk_pixbuf_save_to_buffer(picture, &data, &size, "png", NULL, NULL));
	text = g_base64_encode((guchar *)data, size);
	return g_strconcat("data:image/png;base64,", text, NULL);
}

static void only_sound_pictures_decode(void **state)
{
	g_autofree char *good = png_uri(80), *huge = png_uri(PICTURE_MAX_SOURCE_SIDE + 1);
	const char *uris[] = { good, huge, "data:image/png;base64,AAAA", "data:image/tiff,x",
			       "x.png" };
	_json_ json_object *answer = json_object_new_object();
	json_object *images = json_add_array(answer, "images");
	struct pictures *pictures;

	json_set_number(answer, "id", 3);
	for (size_t i = 0; i < ARRAY_SIZE(uris); i++)
		json_object_array_add(images, json_object_new_string(uris[i]));
	pictures = pictures_new(answer);
	assert_non_null(pictures_get(pictures, 3, 0));
	assert_null(pictures_get(pictures, 4, 0));
	for (size_t i = 1; i <= ARRAY_SIZE(uris); i++)
		assert_null(pictures_get(pictures, 3, i));
	pictures_free(pictures);
}

int main(void)
{
	const struct CMUnitTest overlay[] = {
		cmocka_unit_test(nothing_covers_the_target),
		cmocka_unit_test(the_largest_scale_fits),
		cmocka_unit_test(banners_do_not_move_the_board),
		cmocka_unit_test(a_notice_is_uncovered_in_every_mode),
		cmocka_unit_test(each_cause_of_the_alarm_has_its_banner),
		cmocka_unit_test(the_line_is_centred_on_its_pixel),
		cmocka_unit_test(a_step_of_the_scan_redraws_enough),
		cmocka_unit_test(text_has_a_contrast_of_seven),
		cmocka_unit_test(malformed_views_are_drawn_without_harm),
		cmocka_unit_test(only_sound_pictures_decode),
	};

	return cmocka_run_group_tests(overlay, NULL, NULL);
}
