/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Pages of a PDF, measured in millimetres from the top left corner. */

#include <cairo.h>

#include "base/error.h"
#include "base/language.h"

#define SHEET_MARGIN 15
#define LINE_HEIGHT 4.6

/* They differ in darkness too, for printers with no colour. */
enum ink {
	INK_BLACK,
	INK_GREY,
	INK_FAINT,
	INK_RULE,
	INK_TRACE,
	INK_DETECTION,
	INK_DETECTION_TINT,
	INK_MARK,
	INK_FAULT,
};

struct type {
	double points;
	enum ink ink;
	bool bold;
	double align; /* 0 starts at x, 0.5 centres on it and 1 ends at it */
	double room; /* longer text is cut; 0 for no limit */
};

struct sheet {
	cairo_t *cairo;
	const struct language *language;
	double short_side, long_side;
	double right, bottom; /* of the page's usable part */
	double y; /* how far down the page is filled */
	unsigned int page;
	char footer[200];
};

void sheet_open(struct sheet *sheet, FILE *to, bool letter, const struct language *language,
		const char *title);
/* Ends the last page. */
int sheet_close(struct sheet *sheet, struct error *error);

void sheet_new_page(struct sheet *sheet, bool landscape);
/* Starts an upright page unless there is room on this one. */
void sheet_need(struct sheet *sheet, double height);

/* @y is the baseline. Returns the width. */
double sheet_text(struct sheet *sheet, double x, double y, struct type type, const char *format,
		  ...) _printf_(5, 6);
/* These two flow down the page. A heading stays with the @height that follows it. */
void sheet_heading(struct sheet *sheet, const char *text, double height);
void sheet_paragraph(struct sheet *sheet, double x, enum ink ink, const char *format, ...)
	_printf_(4, 5);

void sheet_stroke(struct sheet *sheet, enum ink ink, double width);
void sheet_line(struct sheet *sheet, double x0, double y0, double x1, double y1, enum ink ink,
		double width);
void sheet_box(struct sheet *sheet, double x, double y, double width, double height, enum ink ink);

/* Short texts, returned by value. */
struct figure {
	char text[32];
};

/* With the language's decimal mark, and a dash for NAN. Negative @decimals gives what is needed. */
struct figure sheet_number(const struct sheet *sheet, double number, int decimals);
/* "1:05" or "2:01:05" */
struct figure sheet_clock(const struct sheet *sheet, double seconds, int decimals);

/* The least of 1, 2, 5, 10, 20... that is at least @value. */
double round_up_nicely(double value);
