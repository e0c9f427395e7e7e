// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/report/sheet.h"

#include <cairo-pdf.h>
#include <math.h>
#include <stdarg.h>

#include "base/text.h"

#define POINTS_PER_MM (72 / 25.4)
#define BODY_POINTS 9
#define ELLIPSIS "\u2026"

static void use_ink(struct sheet *sheet, enum ink ink)
{
	static const uint32_t colours[] = {
		[INK_BLACK] = 0x111111,		 [INK_GREY] = 0x555555,	 [INK_FAINT] = 0xaab4c0,
		[INK_RULE] = 0xd0d0d0,		 [INK_TRACE] = 0x14325a, [INK_DETECTION] = 0x00703c,
		[INK_DETECTION_TINT] = 0xdcf0e2, [INK_MARK] = 0x9a5b00,	 [INK_FAULT] = 0xb3261e,
	};
	uint32_t colour = colours[ink];

	cairo_set_source_rgb(sheet->cairo, (colour >> 16) / 255.0, (colour >> 8 & 255) / 255.0,
			     (colour & 255) / 255.0);
}

static cairo_status_t write_bytes(void *to, const unsigned char *bytes, unsigned int size)
{
	return fwrite(bytes, 1, size, to) == size ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

void sheet_open(struct sheet *sheet, FILE *to, bool letter, const struct language *language,
		const char *title)
{
	cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(write_bytes, to, 1, 1);

	*sheet = (struct sheet){
		.cairo = cairo_create(surface),
		.language = language,
		.short_side = letter ? 215.9 : 210,
		.long_side = letter ? 279.4 : 297,
	};
	cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
	cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "bioinput");
	cairo_surface_destroy(surface);
	cairo_scale(sheet->cairo, POINTS_PER_MM, POINTS_PER_MM);
	cairo_set_line_join(sheet->cairo, CAIRO_LINE_JOIN_ROUND);
}

static void end_page(struct sheet *sheet)
{
	struct type small = { 7, INK_GREY, .room = sheet->right - SHEET_MARGIN - 20 };

	if (!sheet->page)
		return;
	sheet_line(sheet, SHEET_MARGIN, sheet->bottom + 2, sheet->right, sheet->bottom + 2,
		   INK_RULE, 0.2);
	sheet_text(sheet, SHEET_MARGIN, sheet->bottom + 5.5, small, "%s", sheet->footer);
	sheet_text(
		sheet, SHEET_MARGIN, sheet->bottom + 9, small, "%s",
		translate(sheet->language,
			  "Made by bioinput, which is no certified medical device. This is not a "
			  "diagnosis."));
	small.align = 1;
	sheet_text(sheet, sheet->right, sheet->bottom + 5.5, small,
		   translate(sheet->language, "Page %u"), sheet->page);
	cairo_show_page(sheet->cairo);
}

int sheet_close(struct sheet *sheet, struct error *error)
{
	cairo_status_t status;

	end_page(sheet);
	cairo_surface_finish(cairo_get_target(sheet->cairo));
	status = cairo_status(sheet->cairo) ?: cairo_surface_status(cairo_get_target(sheet->cairo));
	cairo_destroy(sheet->cairo);
	if (status)
		return fail(
			error, EIO,
			"cannot draw the report: %s. Check that fonts-dejavu-core is installed.",
			cairo_status_to_string(status));
	return 0;
}

void sheet_new_page(struct sheet *sheet, bool landscape)
{
	double width = landscape ? sheet->long_side : sheet->short_side;
	double height = landscape ? sheet->short_side : sheet->long_side;

	end_page(sheet);
	cairo_pdf_surface_set_size(cairo_get_target(sheet->cairo), width * POINTS_PER_MM,
				   height * POINTS_PER_MM);
	sheet->page++;
	sheet->right = width - SHEET_MARGIN;
	sheet->bottom = height - SHEET_MARGIN - 4;
	sheet->y = SHEET_MARGIN;
}

void sheet_need(struct sheet *sheet, double height)
{
	if (sheet->y + height > sheet->bottom)
		sheet_new_page(sheet, false);
}

static double measure(struct sheet *sheet, struct type type, const char *text)
{
	cairo_text_extents_t extents;

	cairo_select_font_face(sheet->cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
			       type.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
	cairo_set_font_size(sheet->cairo, type.points / POINTS_PER_MM);
	cairo_text_extents(sheet->cairo, text, &extents);
	return extents.x_advance;
}

/* Cairo gives up on the whole document over one byte or character that it dislikes. */
static void make_drawable(char *text)
{
	text_make_printable(text);
	for (const char *next = text; *next; text += next - text) {
		int32_t character = utf8_next(&next);

		if ((character & 0xfffe) == 0xfffe || (character >= 0xfdd0 && character <= 0xfdef))
			memset(text, '?', next - text);
	}
}

/* How many bytes of @text fit in the room; always at least one character. */
static size_t fitting_length(struct sheet *sheet, struct type type, const char *text)
{
	const char *end = text, *next = text;
	double width = 0;

	while (utf8_next(&next) > 0) {
		char character[UTF8_MAX + 1] = "";

		memcpy(character, end, next - end);
		width += measure(sheet, type, character);
		if (width > type.room && end > text)
			break;
		end = next;
	}
	return end - text;
}

double sheet_text(struct sheet *sheet, double x, double y, struct type type, const char *format,
		  ...)
{
	char text[512 + sizeof(ELLIPSIS)];
	va_list arguments;
	double width;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text) - sizeof(ELLIPSIS), format, arguments);
	va_end(arguments);
	make_drawable(text);
	if (type.room && measure(sheet, type, text) > type.room) {
		type.room -= measure(sheet, type, ELLIPSIS);
		memcpy(text + fitting_length(sheet, type, text), ELLIPSIS, sizeof(ELLIPSIS));
	}
	width = measure(sheet, type, text);
	use_ink(sheet, type.ink);
	cairo_move_to(sheet->cairo, x - type.align * width, y);
	cairo_show_text(sheet->cairo, text);
	cairo_new_path(sheet->cairo);
	return width;
}

void sheet_heading(struct sheet *sheet, const char *text, double height)
{
	sheet_need(sheet, height + 11);
	sheet->y += 9;
	sheet_text(sheet, SHEET_MARGIN, sheet->y, (struct type){ 11, INK_TRACE, .bold = true },
		   "%s", text);
	sheet->y += 1.5;
}

void sheet_paragraph(struct sheet *sheet, double x, enum ink ink, const char *format, ...)
{
	struct type type = { BODY_POINTS, .ink = ink };
	char text[2048];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	for (char *at = text; (at = strpbrk(at, "\r\n\t"));)
		*at = ' ';
	make_drawable(text);

	for (const char *rest = text; *rest; rest += strspn(rest, " ")) {
		size_t length = fitting_length(
			sheet, (struct type){ BODY_POINTS, .room = sheet->right - x }, rest);
		const char *space = rest[length] ? memrchr(rest, ' ', length + 1) : NULL;

		length = space ? (size_t)(space - rest) : length;
		sheet_need(sheet, LINE_HEIGHT);
		sheet->y += LINE_HEIGHT;
		sheet_text(sheet, x, sheet->y, type, "%.*s", (int)length, rest);
		rest += length;
	}
}

void sheet_stroke(struct sheet *sheet, enum ink ink, double width)
{
	use_ink(sheet, ink);
	cairo_set_line_width(sheet->cairo, width);
	cairo_stroke(sheet->cairo);
}

void sheet_line(struct sheet *sheet, double x0, double y0, double x1, double y1, enum ink ink,
		double width)
{
	cairo_move_to(sheet->cairo, x0, y0);
	cairo_line_to(sheet->cairo, x1, y1);
	sheet_stroke(sheet, ink, width);
}

void sheet_box(struct sheet *sheet, double x, double y, double width, double height, enum ink ink)
{
	use_ink(sheet, ink);
	cairo_rectangle(sheet->cairo, x, y, width, height);
	cairo_fill(sheet->cairo);
}

struct figure sheet_number(const struct sheet *sheet, double number, int decimals)
{
	struct figure figure = { "\u2013" };
	/* TRANSLATORS: what stands between the whole part of a number and its decimals. */
	const char *mark = translate(sheet->language, NC_("decimal mark", "."));
	char *point;

	if (isfinite(number) && decimals < 0)
		snprintf(figure.text, sizeof(figure.text), "%.7g", number);
	else if (isfinite(number))
		snprintf(figure.text, sizeof(figure.text), "%.*f", decimals,
			 fabs(number) < 0.5 * pow(10, -decimals) ? 0 : number);
	point = strchr(figure.text, '.');
	if (point) {
		struct figure fraction;

		TEXT_COPY(fraction.text, point + 1);
		*point = '\0';
		TEXT_APPEND(figure.text, "%s%s", mark, fraction.text);
	}
	return figure;
}

struct figure sheet_clock(const struct sheet *sheet, double seconds, int decimals)
{
	double places = pow(10, decimals), rounded = round(MAX(seconds, 0) * places) / places;
	double minutes = floor(rounded / 60), rest = rounded - 60 * minutes;
	struct figure figure = { "" };

	if (minutes >= 60)
		TEXT_APPEND(figure.text, "%.0f:%02.0f", floor(minutes / 60), fmod(minutes, 60));
	else
		TEXT_APPEND(figure.text, "%.0f", minutes);
	TEXT_APPEND(figure.text, ":%s%s", rest < 10 ? "0" : "",
		    sheet_number(sheet, rest, decimals).text);
	return figure;
}

double round_up_nicely(double value)
{
	double decade = pow(10, floor(log10(value))), share = value / decade;

	return decade * (share <= 1 ? 1 : share <= 2 ? 2 : share <= 5 ? 5 : 10);
}
