// SPDX-License-Identifier: GPL-2.0-or-later
/* The dock's strips, and the table of pieces. */
#include "overlay/draw.h"

#include "base/text.h"

/* Fills the ground and returns the room inside the margins. */
static struct box draw_strip(const struct canvas *c, uint32_t colour)
{
	struct box inside = box_inset(c->box, 0.2 * c->unit);

	paint_colour(c->cairo, colour);
	cairo_paint(c->cairo);
	box_take_left(&inside, 0.3 * c->unit);
	inside.width -= 0.3 * c->unit;
	return inside;
}

static void draw_status(const struct canvas *c)
{
	struct box room = draw_strip(c, c->palette->ground), title = room;
	const char *hint = json_text(c->view, "hint");
	bool resting = json_flag(c->view, "resting");
	double width;

	if (hint)
		title.width *= 0.45;
	width = paint_text(
		c->cairo, title, json_text(c->view, "title"),
		(struct lettering){ .size = c->unit,
				    .colour = resting ? c->palette->soft_ink : c->palette->ink,
				    .bold = !resting });
	box_take_left(&room, width + 0.7 * c->unit);
	paint_text(c->cairo, room, hint,
		   (struct lettering){ .size = 0.85 * c->unit, .colour = c->palette->soft_ink });
}

static void draw_tick(const struct canvas *c, struct box bar, double share, double overhang)
{
	double width = MAX(0.1 * c->unit, 2);

	paint_box(c->cairo,
		  (struct box){ (int)(bar.x + clamp(share, 0, 1) * bar.width - width / 2),
				bar.y - overhang, width, bar.height + 2 * overhang },
		  0, c->palette->ink);
}

static void draw_meter(const struct canvas *c)
{
	json_object *meter = view_part(c->view, "meter");
	struct box room = draw_strip(c, c->palette->ground), bar, filled;
	struct lettering small = { .size = 0.7 * c->unit, .alignment = PANGO_ALIGN_CENTER };
	bool on = json_flag(meter, "on");

	if (!json_flag(meter, "available")) {
		paint_box(c->cairo, room, 0.2 * c->unit, c->palette->notice);
		small.colour = c->palette->on_bright;
		paint_text(c->cairo, room, translate(c->language, "No signal"), small);
		return;
	}
	small.colour = c->palette->soft_ink;
	if (json_flag(meter, "fallback"))
		paint_text(c->cairo, box_take_top(&room, room.height / 2),
			   translate(c->language, "2nd input"), small);

	bar = filled = box_inset(room, 0.2 * room.height);
	filled.width *= clamp(json_number(meter, "level", 0), 0, 1);
	/* A press also gets a frame, so that it does not show by colour alone. */
	if (on)
		paint_box(c->cairo, room, 0.2 * c->unit, c->palette->good);
	paint_box(c->cairo, box_inset(bar, -1), 0, c->palette->edge);
	paint_box(c->cairo, bar, 0, c->palette->key);
	paint_box(c->cairo, filled, 0, on ? c->palette->highlight : c->palette->edge);
	draw_tick(c, bar, 0.5, 0.2 * room.height);
	draw_tick(c, bar, json_number(meter, "release", 0), -0.3 * bar.height);
}

static void draw_text(const struct canvas *c)
{
	json_object *text = view_part(c->view, "text");
	const char *modifiers = json_text(text, "modifiers") ?: "";
	struct box room = draw_strip(c, c->palette->ground);
	double width;

	if (modifiers[0]) {
		struct box badge = box_take_left(&room, c->unit * (1.5 + 0.5 * strlen(modifiers)));

		paint_box(c->cairo, badge, 0.2 * c->unit, c->palette->good);
		paint_text(c->cairo, badge, modifiers,
			   (struct lettering){ .size = 0.8 * c->unit,
					       .colour = c->palette->on_bright,
					       .alignment = PANGO_ALIGN_CENTER,
					       .bold = true });
		box_take_left(&room, 0.5 * c->unit);
	}
	width = paint_text(c->cairo, room, json_text(text, "typed"),
			   (struct lettering){ .size = 1.3 * c->unit,
					       .colour = c->palette->ink,
					       .keep_end = true });
	/* A caret that does not blink, and shows a trailing space. */
	paint_box(c->cairo, (struct box){ (int)(room.x + width + 1), room.y, 2, room.height }, 0,
		  c->palette->edge);
}

/* Dots and dashes as shapes: in a font they are small and at different heights. */
static void draw_code(const struct canvas *c, struct box box, const char *code, double size)
{
	double length = 0, x = box.x;

	for (const char *at = code; *at; at++)
		length += *at == '-' ? 3.6 : 1.6;
	size = MIN(size, box.width / MAX(length, 1));
	for (const char *at = code; *at; at++) {
		struct box mark = { x, box.y + (box.height - size) / 2, (*at == '-' ? 3 : 1) * size,
				    size };

		paint_box(c->cairo, mark, size / 2, c->palette->ink);
		x += mark.width + 0.6 * size;
	}
}

static void draw_next(const struct canvas *c, struct box box, const char *mark, const char *meaning)
{
	box = box_inset(box, 0.1 * c->unit);
	paint_box(c->cairo, box, 0.25 * c->unit, c->palette->command);
	box_take_left(&box, 0.5 * c->unit);
	draw_code(c, box_take_left(&box, 2.2 * c->unit), mark, 0.5 * c->unit);
	paint_text(c->cairo, box, meaning,
		   (struct lettering){ .size = 1.2 * c->unit, .colour = c->palette->ink });
}

static void draw_morse(const struct canvas *c)
{
	json_object *morse = view_part(c->view, "morse");
	const char *meaning = json_text(morse, "meaning") ?: "";
	struct box room = draw_strip(c, c->palette->ground);
	struct box code = box_take_left(&room, 0.42 * room.width);
	struct box result = box_inset(box_take_left(&room, 0.42 * room.width), 0.1 * c->unit);

	if (json_flag(morse, "mouse"))
		paint_text(c->cairo, box_take_top(&code, 1.2 * c->unit),
			   translate(c->language, "Mouse"),
			   (struct lettering){ .size = c->unit, .colour = c->palette->soft_ink });
	draw_code(c, code, json_text(morse, "code") ?: "", 0.8 * c->unit);
	paint_box(c->cairo, result, 0.25 * c->unit,
		  meaning[0] ? c->palette->highlight : c->palette->command);
	paint_text(
		c->cairo, box_inset(result, 0.2 * c->unit), meaning,
		(struct lettering){ .size = (g_utf8_strlen(meaning, -1) > 2 ? 1.3 : 2.6) * c->unit,
				    .colour = c->palette->on_bright,
				    .alignment = PANGO_ALIGN_CENTER,
				    .bold = true });
	draw_next(c, box_take_top(&room, room.height / 2), ".", json_text(morse, "dot"));
	draw_next(c, room, "-", json_text(morse, "dash"));
}

static void draw_progress(const struct canvas *c)
{
	json_object *progress = view_part(c->view, "progress");
	struct box bar = draw_strip(c, c->palette->ground);

	paint_text(c->cairo, box_take_left(&bar, bar.width / 2), json_text(progress, "label"),
		   (struct lettering){ .size = c->unit, .colour = c->palette->ink });
	bar = box_inset(bar, 0.2 * c->unit);
	paint_box(c->cairo, box_inset(bar, -1), 0, c->palette->edge);
	paint_box(c->cairo, bar, 0, c->palette->key);
	bar.width *= clamp(json_number(progress, "share", 0), 0, 1);
	paint_box(c->cairo, bar, 0, c->palette->highlight);
}

static void draw_notice(const struct canvas *c)
{
	paint_text(c->cairo, draw_strip(c, c->palette->notice), json_text(c->view, "notice"),
		   (struct lettering){ .size = 1.2 * c->unit,
				       .colour = c->palette->on_bright,
				       .alignment = PANGO_ALIGN_CENTER,
				       .bold = true });
}

static const char *alarm_words(json_object *view)
{
	const char *cause = json_text(view, "alarm_cause") ?: "";

	if (streq(cause, "lost-input"))
		return N_("Alarm: the input is lost");
	return streq(cause, "test") ? N_("Testing the alarm") : N_("Calling for help");
}

static void draw_alarm(const struct canvas *c)
{
	paint_text(c->cairo, draw_strip(c, c->palette->alarm),
		   translate(c->language, alarm_words(c->view)),
		   (struct lettering){ .size = 1.8 * c->unit,
				       .colour = c->palette->on_alarm,
				       .alignment = PANGO_ALIGN_CENTER,
				       .bold = true });
}

static const struct {
	void (*draw)(const struct canvas *canvas);
	const char *reads[3]; /* the members of the view that it shows */
	bool has_holes;
} pieces[PIECE_COUNT] = {
	[PIECE_BAND] = { draw_band, {}, true },
	[PIECE_CHOSEN_LINE] = { draw_chosen_line, {}, false },
	[PIECE_LINE] = { draw_line, {}, false },
	[PIECE_MARKER] = { draw_marker, { "heading", "target" }, true },
	[PIECE_STATUS] = { draw_status, { "title", "hint", "resting" }, false },
	[PIECE_METER] = { draw_meter, { "meter", "language" }, false },
	[PIECE_TEXT] = { draw_text, { "text" }, false },
	[PIECE_MORSE] = { draw_morse, { "morse", "language" }, false },
	[PIECE_BOARD] = { draw_board, { "board" }, false },
	[PIECE_PROGRESS] = { draw_progress, { "progress" }, false },
	[PIECE_NOTICE] = { draw_notice, { "notice" }, false },
	[PIECE_ALARM] = { draw_alarm, { "alarm_cause", "language" }, false },
};

void draw_piece(cairo_t *cairo, const struct frame *frame, enum piece piece)
{
	const GdkRectangle *area = &frame->scene.areas[piece];
	struct canvas canvas = {
		.cairo = cairo,
		.box = { 0, 0, area->width, area->height },
		.unit = frame->scene.unit,
		.palette = palette_for(frame->settings.theme),
		.language = frame->language,
		.view = frame->view,
		.pictures = frame->pictures,
	};

	cairo_save(cairo);
	cairo_rectangle(cairo, 0, 0, area->width, area->height);
	cairo_clip(cairo);
	pieces[piece].draw(&canvas);
	cairo_restore(cairo);
}

bool piece_differs(enum piece piece, json_object *a, json_object *b)
{
	const char *const *reads = pieces[piece].reads;

	for (size_t i = 0; i < ARRAY_SIZE(pieces[piece].reads) && reads[i]; i++)
		if (!json_object_equal(json_object_object_get(a, reads[i]),
				       json_object_object_get(b, reads[i])))
			return true;
	return false;
}

bool piece_has_holes(enum piece piece)
{
	return pieces[piece].has_holes;
}
