// SPDX-License-Identifier: GPL-2.0-or-later
/* The report's overview of the whole recording, and its spectra. */
#include <math.h>

#include "analysis/report/study.h"

#define AXIS_ROOM 12 /* to the left of a chart */
#define OVERVIEW_HEIGHT 22
#define STRIP_HEIGHT 4
#define SPECTRUM_HEIGHT 36

struct area {
	double x, y, width, height;
};

static const struct type tick_left = { 6.5, INK_GREY, .align = 1 };
static const struct type tick_below = { 6.5, INK_GREY, .align = 0.5 };

static void draw_frame(struct sheet *sheet, struct area area)
{
	cairo_rectangle(sheet->cairo, area.x, area.y, area.width, area.height);
	sheet_stroke(sheet, INK_GREY, 0.15);
}

double time_step(double seconds, double most_ticks)
{
	static const double steps[] = { 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600 };
	double least = seconds / most_ticks;

	for (size_t i = 0; i < ARRAY_SIZE(steps) && least > 5; i++) {
		if (steps[i] >= least)
			return steps[i];
	}
	return least > 5 ? 3600 * round_up_nicely(least / 3600) : round_up_nicely(least);
}

enum ink event_ink(const struct annotation *event)
{
	if (event->kind == ANNOTATION_MARK)
		return INK_MARK;
	return event->kind == ANNOTATION_DETECTION ? INK_DETECTION : INK_FAULT;
}

/* Events that would touch on paper are drawn as one, so the file's size is bounded. */
static bool draw_strip(struct sheet *sheet, const struct study *study, struct area area,
		       enum ink ink)
{
	double drawn_to = -1;

	for (size_t i = 0; i < study->events.count; i++) {
		const struct annotation *event = &study->events.items[i];
		double from = clamp(event->start / study->seconds, 0, 1) * area.width;
		double to =
			clamp((event->start + event->duration) / study->seconds, 0, 1) * area.width;

		if (event_ink(event) != ink || to <= drawn_to)
			continue;
		drawn_to = MAX(to, from + 0.2);
		sheet_box(sheet, area.x + from, area.y + 1, drawn_to - from, STRIP_HEIGHT - 1.5,
			  ink);
	}
	return drawn_to >= 0;
}

static void draw_levels(struct sheet *sheet, const struct study *study, struct area area)
{
	double top = 1e-3;
	bool drawing = false;

	for (size_t i = 0; i < OVERVIEW_COLUMNS; i++)
		top = fmax(top, study->overview[i]);
	/* One knock must not flatten all the rest. */
	top = round_up_nicely(clamp(4 * study->typical_peak, 1e-3, top));
	for (size_t i = 0; i < OVERVIEW_COLUMNS; i++) {
		double x = area.x + (i + 0.5) * area.width / OVERVIEW_COLUMNS;
		double level = study->overview[i];

		if (!isnan(level))
			(drawing ? cairo_line_to : cairo_move_to)(
				sheet->cairo, x, area.y + area.height * (1 - MIN(level / top, 1)));
		/* A very short recording has fewer samples than columns. */
		drawing = !isnan(level) ||
			  (drawing &&
			   study->seconds * study->excerpt->format->rate < OVERVIEW_COLUMNS);
	}
	sheet_stroke(sheet, INK_TRACE, 0.2);
	draw_frame(sheet, area);
	sheet_text(sheet, area.x - 1, area.y + 2, tick_left, "%s",
		   sheet_number(sheet, top, -1).text);
	sheet_text(sheet, area.x - 1, area.y + area.height, tick_left, "0");
	sheet_text(sheet, area.x - 1, area.y + area.height / 2 + 1, tick_left, "%s RMS",
		   unit_title(study, 0));
}

void draw_overview(struct sheet *sheet, const struct study *study)
{
	const struct {
		enum ink ink;
		const char *name;
	} strips[] = {
		{ INK_DETECTION, translate(sheet->language, "Detections") },
		{ INK_MARK, translate(sheet->language, "Marks") },
		{ INK_FAULT, translate(sheet->language, "Faults") },
	};
	double step = time_step(study->seconds, 10);
	struct area area = { .x = SHEET_MARGIN + 16, .height = OVERVIEW_HEIGHT };

	sheet_heading(
		sheet,
		translate(sheet->language, "The whole recording: level of the strongest trace"),
		OVERVIEW_HEIGHT + 3 * STRIP_HEIGHT + 7);
	area.y = sheet->y + 2;
	area.width = sheet->right - area.x;
	for (int i = 0; i * step <= study->seconds; i++) {
		double x = area.x + i * step / study->seconds * area.width;

		sheet_line(sheet, x, area.y, x, area.y + area.height, INK_RULE, 0.1);
		sheet_text(sheet, x, area.y + area.height + 3, tick_below, "%s",
			   sheet_clock(sheet, i * step, step < 0.1 ? 3 : step < 1).text);
	}
	draw_levels(sheet, study, area);
	area.y += area.height + 4;
	for (size_t i = 0; i < ARRAY_SIZE(strips); i++) {
		if (!draw_strip(sheet, study, area, strips[i].ink))
			continue;
		sheet_text(sheet, area.x - 1, area.y + 3,
			   (struct type){ 6.5, strips[i].ink, .align = 1 }, "%s", strips[i].name);
		area.y += STRIP_HEIGHT;
	}
	sheet->y = area.y;
}

/* All the spectra have the same axes, so that they can be compared. */
struct axes {
	double max_hz, low_db, high_db;
};

static struct density shown_density(const struct study *study, size_t channel,
				    double power[QUIET_BINS])
{
	size_t windows;

	return study->is_eeg ?
		       quiet_spectrum_average(&study->surveys[channel].quiet, power, &windows) :
		       spectrum_average(study->surveys[channel].spectrum);
}

static struct axes choose_axes(const struct study *study)
{
	struct axes axes = { MIN(study->is_eeg ? 70 : 500, study->excerpt->format->rate / 2),
			     INFINITY, -INFINITY };

	for (size_t i = 0; i < study->channel_count; i++) {
		double power[QUIET_BINS];
		struct density density = shown_density(study, i, power);

		for (size_t bin = ceil(2 / density.bin_hz);
		     bin + 1 < density.count && bin * density.bin_hz <= axes.max_hz; bin++) {
			if (density.power[bin] > 0) {
				axes.low_db = MIN(axes.low_db, 10 * log10(density.power[bin]));
				axes.high_db = MAX(axes.high_db, 10 * log10(density.power[bin]));
			}
		}
	}
	if (axes.low_db > axes.high_db)
		axes.low_db = axes.high_db = 0;
	axes.high_db = 10 * ceil(axes.high_db / 10 + 0.3);
	axes.low_db = clamp(10 * floor(axes.low_db / 10), axes.high_db - 80, axes.high_db - 20);
	return axes;
}

static double height_of(struct area area, const struct axes *axes, double power)
{
	double share =
		(10 * log10(MAX(power, 1e-30)) - axes->low_db) / (axes->high_db - axes->low_db);

	return area.y + area.height * (1 - clamp(share, 0, 1));
}

static void draw_axes(struct sheet *sheet, struct area area, const struct axes *axes)
{
	double hz_step = round_up_nicely(axes->max_hz / 8);
	int db_step = axes->high_db - axes->low_db > 50 ? 20 : 10;

	for (int i = 0; i * hz_step <= axes->max_hz; i++) {
		double x = area.x + i * hz_step / axes->max_hz * area.width;

		sheet_line(sheet, x, area.y, x, area.y + area.height, INK_RULE, 0.1);
		sheet_text(sheet, x, area.y + area.height + 3, tick_below, "%s%s",
			   sheet_number(sheet, i * hz_step, -1).text, i ? "" : " Hz");
	}
	for (int db = axes->high_db; db >= axes->low_db; db -= db_step) {
		double y = height_of(area, axes, pow(10, db / 10.0));

		sheet_line(sheet, area.x, y, area.x + area.width, y, INK_RULE, 0.1);
		sheet_text(sheet, area.x - 1, y + 0.8, tick_left, "%d%s", db,
			   db == axes->high_db ? " dB" : "");
	}
	draw_frame(sheet, area);
}

static void point_out(struct sheet *sheet, struct area area, const struct axes *axes,
		      const struct density *density, const struct peak *peak, enum ink ink,
		      const char *name)
{
	double x = area.x + peak->hz / axes->max_hz * area.width, y;
	bool to_the_left = x > area.x + area.width - 25;

	if (!(peak->hz <= axes->max_hz))
		return;
	y = height_of(area, axes, density->power[lround(peak->hz / density->bin_hz)]);
	cairo_arc(sheet->cairo, x, y, 0.9, 0, 2 * M_PI);
	sheet_stroke(sheet, ink, 0.3);
	sheet_text(sheet, x + (to_the_left ? -1.8 : 1.8), MAX(y - 0.8, area.y + 2.6),
		   (struct type){ 7, ink, .bold = true, .align = to_the_left }, "%s %s Hz", name,
		   sheet_number(sheet, peak->hz, 1).text);
}

static void draw_curve(struct sheet *sheet, struct area area, const struct axes *axes,
		       const struct density *density, enum ink ink)
{
	for (size_t i = 1; i + 1 < density->count && i * density->bin_hz <= axes->max_hz; i++)
		cairo_line_to(sheet->cairo,
			      area.x + i * density->bin_hz / axes->max_hz * area.width,
			      height_of(area, axes, density->power[i]));
	sheet_stroke(sheet, ink, 0.25);
}

static void draw_spectrum(struct sheet *sheet, const struct study *study, size_t channel,
			  struct area area, const struct axes *axes)
{
	struct density density = spectrum_average(study->surveys[channel].spectrum);
	const struct findings *found = &study->findings[channel];
	double power[QUIET_BINS];
	struct density shown = shown_density(study, channel, power);

	sheet_text(sheet, area.x, area.y - 1.3,
		   (struct type){ 8, INK_BLACK, .bold = true, .room = area.width }, "%s",
		   study->excerpt->format->channels[channel].label);
	draw_axes(sheet, area, axes);
	if (!(found->rms > 0)) {
		sheet_text(sheet, area.x + area.width / 2, area.y + area.height / 2,
			   (struct type){ 8, INK_GREY, .align = 0.5 }, "%s",
			   translate(sheet->language, "flat, or too short"));
		return;
	}
	if (study->is_eeg)
		draw_curve(sheet, area, axes, &density, INK_FAINT);
	draw_curve(sheet, area, axes, &shown, INK_TRACE);
	point_out(sheet, area, axes, &density, &found->hum, INK_FAULT,
		  translate(sheet->language, "hum"));
	if (study->is_eeg)
		point_out(sheet, area, axes, &shown, &found->alpha, INK_DETECTION,
			  translate(sheet->language, "alpha"));
}

void draw_spectra(struct sheet *sheet, const struct study *study)
{
	size_t across = study->channel_count > 1 ? 2 : 1;
	double row_height = SPECTRUM_HEIGHT + 11, width = (sheet->right - SHEET_MARGIN) / across;
	struct axes axes = choose_axes(study);

	sheet_heading(sheet, translate(sheet->language, "Spectra"),
		      2 * LINE_HEIGHT + row_height * MIN(howmany(study->channel_count, across), 4));
	sheet_paragraph(sheet, SHEET_MARGIN, INK_GREY,
			translate(sheet->language, "Of the whole recording, unfiltered, by Welch's "
						   "method. 0 dB is 1 %s\u00b2/Hz."),
			unit_title(study, 0));
	if (study->is_eeg)
		sheet_paragraph(
			sheet, SHEET_MARGIN, INK_GREY, "%s",
			translate(sheet->language,
				  "The dark line leaves out blinks, clenches and movement; the "
				  "pale line has everything."));
	for (size_t i = 0; i < study->channel_count; i++) {
		if (i % across == 0) {
			sheet_need(sheet, row_height);
			sheet->y += row_height;
		}
		draw_spectrum(sheet, study, i,
			      (struct area){ SHEET_MARGIN + i % across * width + AXIS_ROOM,
					     sheet->y - SPECTRUM_HEIGHT - 4, width - AXIS_ROOM - 2,
					     SPECTRUM_HEIGHT },
			      &axes);
	}
}
