// SPDX-License-Identifier: GPL-2.0-or-later
/* The report's pages of traces, at true scales. */
#include <math.h>

#include "analysis/report/study.h"
#include "base/alloc.h"
#include "base/text.h"

#define COLUMNS 2500 /* across a page: a tenth of a millimetre each */
#define LANES_A_PAGE 16
#define TALLEST_LANE 120
#define EVENT_ROW 4.5

struct column {
	float first, last; /* its two extremes, in the order they came */
	bool filled, after_break;
};

struct lane {
	struct cascade filter;
	struct cascade_state state;
	struct column columns[COLUMNS];
};

struct pages {
	struct sheet *sheet;
	const struct study *study;
	struct lane *lanes;
	size_t lanes_a_page;
	double start, seconds; /* of the page under way */
	bool has_samples;
	double left, top, width, lane_height, per_cm;
};

static double x_at(const struct pages *pages, double time)
{
	return pages->left + clamp((time - pages->start) / pages->seconds, 0, 1) * pages->width;
}

static void draw_title(const struct pages *pages)
{
	const struct study *study = pages->study;
	struct sheet *sheet = pages->sheet;
	double rate = study->excerpt->format->rate;
	/* cascade_add_low_pass() leaves out an edge too near half the rate. */
	bool has_upper_edge = analysis_filter(rate, rate, study->options.high_hz, 2, 0).count > 0;
	int decimals = fmod(pages->start, 1) || fmod(pages->seconds, 1) ? 2 : 0;
	char notch[64] = "";

	sheet_text(sheet, SHEET_MARGIN, SHEET_MARGIN + 2,
		   (struct type){ 11, INK_TRACE, .bold = true },
		   translate(sheet->language, "Traces from %s to %s"),
		   sheet_clock(sheet, pages->start, decimals).text,
		   sheet_clock(sheet, MIN(pages->start + pages->seconds, study->seconds), decimals)
			   .text);
	if (study->mains_hz)
		TEXT_APPEND(notch, translate(sheet->language, ", without %s Hz"),
			    sheet_number(sheet, study->mains_hz, 0).text);
	sheet_text(sheet, SHEET_MARGIN, SHEET_MARGIN + 7,
		   (struct type){ 8.5, INK_BLACK, .room = sheet->right - SHEET_MARGIN - 25 },
		   translate(sheet->language,
			     "%s mm/s and %s %s/cm when printed at 100 %%; positive is up. Band "
			     "%s\u2013%s Hz%s. Montage: %s."),
		   sheet_number(sheet, round(1e3 * pages->width / pages->seconds) / 1e3, -1).text,
		   sheet_number(sheet, pages->per_cm, -1).text, unit_title(study, 0),
		   sheet_number(sheet, study->options.low_hz, -1).text,
		   sheet_number(sheet, has_upper_edge ? study->options.high_hz : rate / 2, -1).text,
		   notch, montage_title(sheet, study));

	sheet_line(sheet, sheet->right, SHEET_MARGIN - 2, sheet->right, SHEET_MARGIN + 8, INK_BLACK,
		   0.5);
	sheet_text(sheet, sheet->right - 1.5, SHEET_MARGIN + 4,
		   (struct type){ 8, INK_BLACK, .align = 1 }, "%s %s",
		   sheet_number(sheet, pages->per_cm, -1).text, unit_title(study, 0));
}

/* Marks and faults have a row each above the traces; detections also tint the page behind them. */
static void draw_events(const struct pages *pages, double height)
{
	const struct annotations *events = &pages->study->events;
	double written_to[3] = { 0 }, drawn_to[3] = { 0 };
	struct sheet *sheet = pages->sheet;

	for (size_t i = 0;
	     i < events->count && events->items[i].start < pages->start + pages->seconds; i++) {
		const struct annotation *event = &events->items[i];
		enum ink ink = event_ink(event);
		size_t row = ink == INK_DETECTION ? 0 : ink == INK_MARK ? 1 : 2;
		double from = x_at(pages, event->start),
		       to = x_at(pages, event->start + event->duration);
		double y = pages->top - row * EVENT_ROW - 0.8;
		char title[128];

		if (event->start + event->duration < pages->start || to <= drawn_to[row])
			continue;
		drawn_to[row] = MAX(to, from + 0.3);
		sheet_box(sheet, from, y, drawn_to[row] - from, 0.7, ink);
		if (ink == INK_DETECTION)
			sheet_box(sheet, from, pages->top, drawn_to[row] - from, height,
				  INK_DETECTION_TINT);
		else if (event->start >= pages->start)
			sheet_line(sheet, from, y, from, pages->top + height, ink, 0.2);
		if (from >= written_to[row] && from < pages->left + pages->width - 8)
			written_to[row] =
				from + 2 +
				sheet_text(
					sheet, from + 0.5, y - 0.7,
					(struct type){ 7, ink,
						       .room = MIN(60, pages->left + pages->width +
									       5 - from) },
					"%s", event_title(sheet, event, title, sizeof(title)));
	}
}

static void draw_grid(const struct pages *pages, double height)
{
	double step = time_step(pages->seconds, 12), bottom = pages->top + height;
	struct sheet *sheet = pages->sheet;

	for (int64_t i = ceil(pages->start / step - 1e-9);
	     i * step <= pages->start + pages->seconds + 1e-9; i++) {
		double x = x_at(pages, i * step);

		sheet_line(sheet, x, pages->top, x, bottom, INK_RULE, 0.15);
		sheet_text(sheet, x, bottom + 3.5, (struct type){ 7, INK_GREY, .align = 0.5 }, "%s",
			   sheet_clock(sheet, i * step, step < 0.1 ? 2 : step < 1).text);
	}
	cairo_rectangle(sheet->cairo, pages->left, pages->top, pages->width, height);
	sheet_stroke(sheet, INK_GREY, 0.15);
}

/* A label too long for the margin takes two lines. */
static void draw_label(const struct pages *pages, const char *label, double middle)
{
	struct type type = { 7.5, INK_BLACK, .bold = true, .align = 1, .room = pages->left - 9 };
	const char *space = strlen(label) > 8 ? memrchr(label, ' ', 9) : NULL;

	if (space) {
		sheet_text(pages->sheet, pages->left - 1.5, middle - 0.5, type, "%.*s",
			   (int)(space - label), label);
		middle += 1.5;
	}
	sheet_text(pages->sheet, pages->left - 1.5, middle + 1, type, "%s",
		   space ? space + 1 : label);
}

/* A trace may run over its neighbours, as on any chart, but not out of the frame. */
static void draw_lane(const struct pages *pages, const struct lane *lane, double middle,
		      double height)
{
	cairo_t *cairo = pages->sheet->cairo;

	cairo_save(cairo);
	cairo_rectangle(cairo, pages->left, pages->top, pages->width, height);
	cairo_clip(cairo);
	for (size_t i = 0; i < COLUMNS; i++) {
		const struct column *column = &lane->columns[i];
		double x = pages->left + i * pages->width / COLUMNS;

		if (column->after_break)
			cairo_new_sub_path(cairo);
		if (column->filled)
			cairo_line_to(cairo, x,
				      middle -
					      clamp(10 * column->first / pages->per_cm, -300, 300));
		if (column->last != column->first)
			cairo_line_to(cairo, x,
				      middle - clamp(10 * column->last / pages->per_cm, -300, 300));
	}
	sheet_stroke(pages->sheet, INK_TRACE, 0.14);
	cairo_restore(cairo);
}

static void draw_page(struct pages *pages)
{
	const struct study *study = pages->study;

	for (size_t first = 0; pages->has_samples && first < study->channel_count;
	     first += pages->lanes_a_page) {
		size_t count = MIN(pages->lanes_a_page, study->channel_count - first);
		double height = count * pages->lane_height;

		sheet_new_page(pages->sheet, true);
		draw_title(pages);
		draw_events(pages, height);
		draw_grid(pages, height);
		for (size_t i = 0; i < count; i++) {
			struct lane *lane = &pages->lanes[first + i];
			double middle = pages->top + (i + 0.5) * pages->lane_height;

			draw_label(pages, study->excerpt->format->channels[first + i].label,
				   middle);
			draw_lane(pages, lane, middle, height);
			memset(lane->columns, 0, sizeof(lane->columns));
		}
	}
	pages->has_samples = false;
}

static void add_to_column(struct column *column, float value)
{
	float low = MIN(column->first, column->last), high = MAX(column->first, column->last);

	if (!column->filled)
		column->first = column->last = value;
	if (column->filled && (value < low || value > high)) {
		column->first = value < low ? high : low;
		column->last = value;
	}
	column->filled = true;
}

static void take_sample(void *context, const struct sample *sample)
{
	struct pages *pages = context;
	struct lane *lane = &pages->lanes[sample->channel];
	double value = filter_sample(&lane->filter, &lane->state, sample);
	double share = (sample->time - pages->start) / pages->seconds + 1e-9;
	struct column *column;

	if (share < 0)
		return;
	if (share >= 1) {
		draw_page(pages);
		pages->start += floor(share) * pages->seconds;
		share -= floor(share);
	}
	column = &lane->columns[(size_t)(share * COLUMNS)];
	column->after_break |= sample->first;
	add_to_column(column, value);
	pages->has_samples = true;
}

static void lay_out(struct pages *pages)
{
	const struct study *study = pages->study;
	const struct sheet *sheet = pages->sheet;
	double room;

	/* At 10 s a page, 25 mm/s on A4 and 20 mm/s on Letter. */
	pages->width = sheet->long_side > 290 ? 250 : 200;
	pages->left = MIN(sheet->long_side - SHEET_MARGIN - pages->width, 45);
	pages->top = SHEET_MARGIN + 10 + 3 * EVENT_ROW;
	room = sheet->short_side - SHEET_MARGIN - 9 - pages->top;
	pages->lanes_a_page =
		howmany(study->channel_count, howmany(study->channel_count, LANES_A_PAGE));
	pages->lane_height = MIN(room / pages->lanes_a_page, TALLEST_LANE);
	pages->per_cm =
		study->options.microvolts_per_cm ?:
			round_up_nicely(MAX(16 * study->typical_peak / pages->lane_height, 0.1));
}

int draw_traces(struct sheet *sheet, const struct study *study, struct error *error)
{
	const struct report_options *options = &study->options;
	_cleanup_(freep) struct lane *lanes = new0(struct lane, study->channel_count);
	_cleanup_(excerpt_closep) struct excerpt *excerpt = NULL;
	struct pages pages = { sheet, study, lanes, .start = options->start,
			       .seconds = options->page_seconds };
	/* The filters settle on what comes before the first page. */
	int r = study_reopen(study, MAX(0, options->start - 5),
			     options->start + options->pages * options->page_seconds, &excerpt,
			     error);

	if (r < 0)
		return r;
	lay_out(&pages);
	for (size_t i = 0; i < study->channel_count; i++)
		lanes[i].filter = study_filter(study, i);
	r = excerpt_visit(excerpt, &(struct excerpt_visitor){ NULL, take_sample, &pages }, error);
	draw_page(&pages);
	return r;
}
