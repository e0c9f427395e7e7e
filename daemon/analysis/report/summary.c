// SPDX-License-Identifier: GPL-2.0-or-later
/* The report's words and tables. */
#include <math.h>

#include "analysis/report/study.h"
#include "base/text.h"

#define VALUE_X (SHEET_MARGIN + 28)
#define ROW_HEIGHT 4.8
#define TABLE_COLUMNS 7 /* of figures */
#define LOUD_HUM_UV 50
#define NOTABLE_CLIPPING 0.001
#define LISTED_EVENTS 120

struct tally {
	size_t count;
	double seconds;
};

const char *montage_title(const struct sheet *sheet, const struct study *study)
{
	static const char *const titles[][2] = {
		{ "", N_("as recorded") },
		{ "referential", N_("referential") },
		{ "average", N_("average reference") },
		{ "longitudinal", N_("longitudinal bipolar") },
		{ "transverse", N_("transverse bipolar") },
	};
	const char *name = study->options.montage ?: "";

	for (size_t i = 0; i < ARRAY_SIZE(titles); i++) {
		if (strcaseeq(name, titles[i][0]))
			return translate(sheet->language, titles[i][1]);
	}
	return name;
}

const char *unit_title(const struct study *study, size_t channel)
{
	const char *unit = study->excerpt->format->channels[channel].unit;

	return streq(unit, "uV") ? "\u00b5V" : unit;
}

const char *event_title(const struct sheet *sheet, const struct annotation *event, char *to,
			size_t size)
{
	const char *subject = annotation_subject(event);

	*to = '\0';
	switch (event->kind) {
	case ANNOTATION_MARK:
		text_append(to, size, "%s", subject);
		break;
	case ANNOTATION_DETECTION:
		text_append(to, size, translate(sheet->language, "Detected: %s"), subject);
		break;
	case ANNOTATION_LEAD_OFF:
		text_append(to, size, translate(sheet->language, "Electrode off: %s"), subject);
		break;
	case ANNOTATION_LEAD_ON:
		text_append(to, size, translate(sheet->language, "Electrode back: %s"), subject);
		break;
	case ANNOTATION_GAP:
		text_append(to, size, "%s%s", translate(sheet->language, "No signal"), subject);
		break;
	}
	return to;
}

/* An empty value leaves a line to write on. */
static void draw_field(struct sheet *sheet, const char *name, const char *value)
{
	sheet->y += 0.8;
	sheet_text(sheet, SHEET_MARGIN, sheet->y + LINE_HEIGHT, (struct type){ 9, .ink = INK_GREY },
		   "%s", name);
	if (value && value[strspn(value, " ")]) {
		sheet_paragraph(sheet, VALUE_X, INK_BLACK, "%s", value + strspn(value, " "));
		return;
	}
	sheet->y += LINE_HEIGHT;
	sheet_line(sheet, VALUE_X, sheet->y + 0.5, VALUE_X + 80, sheet->y + 0.5, INK_RULE, 0.25);
}

static void draw_fields(struct sheet *sheet, const struct study *study)
{
	const struct report_options *options = &study->options;
	const char *path = study->excerpt->options.path;
	bool simulated = text_after(path, GENERATOR_PREFIX);
	char text[400] = "";

	sheet->y += 6;
	sheet_text(sheet, SHEET_MARGIN, sheet->y, (struct type){ 18, INK_TRACE, .bold = true },
		   translate(sheet->language, "%s recording report"),
		   study->is_eeg ? "EEG" : "EMG");
	sheet->y += 3;
	draw_field(sheet, translate(sheet->language, "Person"), options->person);
	draw_field(sheet, translate(sheet->language, "Clinician"), options->clinician);
	draw_field(sheet, translate(sheet->language, "Date"), options->date);
	draw_field(sheet, translate(sheet->language, "File"),
		   simulated ? translate(sheet->language, "none: the signal is simulated") :
			       basename(path));
	TEXT_APPEND(text, "%s %s, %zu %s, %s Hz", sheet_clock(sheet, study->seconds, 0).text,
		    study->seconds >= 3599.5 ? "h" : "min", study->channel_count,
		    study->channel_count == 1 ? translate(sheet->language, "channel") :
						translate(sheet->language, "channels"),
		    sheet_number(sheet, study->excerpt->format->rate, -1).text);
	draw_field(sheet, translate(sheet->language, "Recording"), text);
	draw_field(sheet, translate(sheet->language, "Montage"), montage_title(sheet, study));
	if (options->note && *options->note)
		draw_field(sheet, translate(sheet->language, "Note"), options->note);
}

static const char *label_of(const struct study *study, size_t channel)
{
	return study->excerpt->format->channels[channel].label;
}

static void describe_alpha(struct sheet *sheet, const struct study *study)
{
	size_t count = 0, best = 0;

	for (size_t i = 0; i < study->channel_count; i++) {
		if (!isnan(study->findings[i].alpha.db) &&
		    (!count++ || study->findings[i].alpha.db > study->findings[best].alpha.db))
			best = i;
	}
	if (!count) {
		sheet_paragraph(sheet, SHEET_MARGIN, INK_BLACK, "%s",
				translate(sheet->language,
					  "No alpha peak stands clearly above the background."));
		return;
	}
	sheet_paragraph(
		sheet, SHEET_MARGIN, INK_BLACK,
		translate(sheet->language,
			  "Alpha peak at %s Hz, clearest on %s (%s dB above the background); "
			  "seen on %zu of %zu channels."),
		sheet_number(sheet, study->findings[best].alpha.hz, 1).text, label_of(study, best),
		sheet_number(sheet, study->findings[best].alpha.db, 0).text, count,
		study->channel_count);
}

static void describe_hum(struct sheet *sheet, const struct study *study)
{
	const struct peak *hum;
	char text[CATALOGUE_MAX_TEXT] = "";
	size_t worst = 0;

	if (!study->mains_hz) {
		sheet_paragraph(sheet, SHEET_MARGIN, INK_BLACK, "%s",
				translate(sheet->language, "No mains hum stands out."));
		return;
	}
	while (study->findings[worst].hum.hz != study->mains_hz)
		worst++;
	hum = &study->findings[worst].hum;
	TEXT_APPEND(text,
		    translate(sheet->language,
			      "Mains hum at %s Hz, strongest on %s (%s %s RMS). That frequency is "
			      "filtered out of the traces."),
		    sheet_number(sheet, hum->hz, 1).text, label_of(study, worst),
		    sheet_number(sheet, hum->rms, hum->rms < 100).text, unit_title(study, worst));
	if (hum->rms >= LOUD_HUM_UV)
		TEXT_APPEND(text, " %s",
			    translate(sheet->language,
				      "The hum is heavy: check the ground electrode and "
				      "each electrode's contact."));
	sheet_paragraph(sheet, SHEET_MARGIN, INK_BLACK, "%s", text);
}

static struct tally count_events(const struct study *study, enum annotation_kind kind)
{
	struct tally tally = { 0 };

	for (size_t i = 0; i < study->events.count; i++) {
		if (study->events.items[i].kind == kind) {
			tally.count++;
			tally.seconds += study->events.items[i].duration;
		}
	}
	return tally;
}

static void describe_events(struct sheet *sheet, const struct study *study)
{
	struct tally detections = count_events(study, ANNOTATION_DETECTION);
	struct tally gaps = count_events(study, ANNOTATION_GAP);
	size_t marks = count_events(study, ANNOTATION_MARK).count;
	size_t detached = count_events(study, ANNOTATION_LEAD_OFF).count;

	if (study->detected_live)
		sheet_paragraph(
			sheet, SHEET_MARGIN, INK_BLACK,
			translate(sheet->language, "Detections: %zu, made during the recording."),
			detections.count);
	else if (study->detector_channel[0])
		sheet_paragraph(
			sheet, SHEET_MARGIN, INK_BLACK,
			study->is_eeg ?
				translate(sheet->language, "Detections: %zu, made afterwards on %s "
							   "by the default alpha switch.") :
				translate(sheet->language, "Detections: %zu, made afterwards on %s "
							   "by the default muscle switch."),
			detections.count, study->detector_channel);
	if (marks)
		sheet_paragraph(sheet, SHEET_MARGIN, INK_BLACK,
				translate(sheet->language, "Marks in the file: %zu."), marks);
	if (detached)
		sheet_paragraph(
			sheet, SHEET_MARGIN, INK_FAULT,
			translate(sheet->language,
				  "Times an electrode was off: %zu. Those stretches are left out."),
			detached);
	if (gaps.count)
		sheet_paragraph(
			sheet, SHEET_MARGIN, INK_FAULT,
			translate(sheet->language, "Gaps in the signal: %zu, of %s s in all."),
			gaps.count, sheet_number(sheet, gaps.seconds, 2).text);
}

static void describe_faults(struct sheet *sheet, const struct study *study)
{
	char clipped[400] = "", flat[400] = "";

	for (size_t i = 0; i < study->channel_count; i++) {
		if (study->findings[i].clipped >= NOTABLE_CLIPPING)
			TEXT_APPEND(clipped, "%s%s", *clipped ? ", " : "", label_of(study, i));
		else if (study->findings[i].rms == 0 || !study->findings[i].seconds)
			TEXT_APPEND(flat, "%s%s", *flat ? ", " : "", label_of(study, i));
	}
	if (*clipped)
		sheet_paragraph(sheet, SHEET_MARGIN, INK_FAULT,
				translate(sheet->language,
					  "The signal reached the limit of its range on: %s."),
				clipped);
	if (*flat)
		sheet_paragraph(sheet, SHEET_MARGIN, INK_FAULT,
				translate(sheet->language, "Flat or no signal on: %s."), flat);
}

static void describe_pages(struct sheet *sheet, const struct study *study)
{
	const struct report_options *options = &study->options;
	double end = MIN(options->start + options->pages * options->page_seconds, study->seconds);

	if (options->start > 0 || end < study->seconds)
		sheet_paragraph(
			sheet, SHEET_MARGIN, INK_BLACK,
			translate(sheet->language,
				  "The pages of traces show %s to %s. All else is of the whole "
				  "recording."),
			sheet_clock(sheet, options->start, 0).text,
			sheet_clock(sheet, end, 0).text);
}

/* EEG by its bands; EMG by its size and median frequency, between the traces' edges. */
static void channel_figures(const struct study *study, size_t channel,
			    double figures[TABLE_COLUMNS])
{
	const struct findings *found = &study->findings[channel];
	struct density density = spectrum_average(study->surveys[channel].spectrum);

	figures[0] = found->offset;
	figures[1] = found->hum.rms;
	if (study->is_eeg) {
		for (size_t i = 0; i < ARRAY_SIZE(eeg_bands); i++)
			figures[2 + i] = isnan(found->rms) ?
						 NAN :
						 sqrt(density_power(&density, eeg_bands[i].low_hz,
								    eeg_bands[i].high_hz));
		figures[6] = found->alpha.hz;
	} else {
		figures[2] = study->muscles[channel].rms;
		figures[3] = study->muscles[channel].peak_to_peak;
		figures[4] = study->muscles[channel].median_hz;
		figures[5] = 100 * found->clipped;
		figures[6] = 100 * found->seconds / study->seconds;
	}
}

static void draw_table_row(struct sheet *sheet, struct type type, const char *first,
			   const char *const cells[TABLE_COLUMNS])
{
	double step = (sheet->right - SHEET_MARGIN - 33) / TABLE_COLUMNS;

	sheet->y += ROW_HEIGHT;
	type.room = 36;
	sheet_text(sheet, SHEET_MARGIN, sheet->y, type, "%s", first);
	type.room = 0;
	type.align = 1;
	for (size_t i = 0; i < TABLE_COLUMNS; i++)
		sheet_text(sheet, sheet->right - (TABLE_COLUMNS - 1 - i) * step, sheet->y, type,
			   "%s", cells[i]);
}

static void draw_table_head(struct sheet *sheet, const struct study *study)
{
	static const char *const heads[2][TABLE_COLUMNS] = {
		{ N_("Offset"), N_("Hum"), N_("RMS"), N_("Peak-peak"), N_("Median"), N_("Clipped"),
		  N_("Usable") },
		{ N_("Offset"), N_("Hum"), N_("Delta"), N_("Theta"), N_("Alpha"), N_("Beta"),
		  N_("Alpha peak") },
	};
	const char *unit = unit_title(study, 0);
	const char *titles[TABLE_COLUMNS];
	char rms[32];
	const char *const units[2][TABLE_COLUMNS] = {
		{ unit, rms, unit, unit, "Hz", "%", "%" },
		{ unit, rms, rms, rms, rms, rms, "Hz" },
	};

	for (size_t i = 0; i < TABLE_COLUMNS; i++)
		titles[i] = translate(sheet->language, heads[study->is_eeg][i]);
	snprintf(rms, sizeof(rms), "%s RMS", unit);
	draw_table_row(sheet, (struct type){ 8, INK_BLACK, .bold = true },
		       translate(sheet->language, "Channel"), titles);
	sheet->y -= 1.2;
	draw_table_row(sheet, (struct type){ 7, .ink = INK_GREY }, "", units[study->is_eeg]);
	sheet_line(sheet, SHEET_MARGIN, sheet->y + 1.3, sheet->right, sheet->y + 1.3, INK_GREY,
		   0.2);
}

static void draw_channels(struct sheet *sheet, const struct study *study)
{
	sheet_heading(sheet, translate(sheet->language, "Channels"), 4 * ROW_HEIGHT);
	for (size_t i = 0; i < study->channel_count; i++) {
		struct figure texts[TABLE_COLUMNS];
		const char *cells[TABLE_COLUMNS];
		double figures[TABLE_COLUMNS];
		char label[LABEL_SIZE + 24];
		bool own_unit = !streq(unit_title(study, i), unit_title(study, 0));

		sheet_need(sheet, ROW_HEIGHT);
		if (i == 0 || sheet->y == SHEET_MARGIN)
			draw_table_head(sheet, study);
		channel_figures(study, i, figures);
		for (size_t j = 0; j < TABLE_COLUMNS; j++) {
			texts[j] = sheet_number(sheet, figures[j], j > 0);
			cells[j] = texts[j].text;
		}
		snprintf(label, sizeof(label), own_unit ? "%s (%s)" : "%s", label_of(study, i),
			 unit_title(study, i));
		draw_table_row(sheet, (struct type){ 8.5, .ink = INK_BLACK }, label, cells);
		sheet_line(sheet, SHEET_MARGIN, sheet->y + 1.3, sheet->right, sheet->y + 1.3,
			   INK_RULE, 0.1);
	}
}

void draw_summary(struct sheet *sheet, const struct study *study)
{
	draw_fields(sheet, study);
	sheet_heading(sheet, translate(sheet->language, "What the signal shows"), LINE_HEIGHT);
	if (study->is_eeg)
		describe_alpha(sheet, study);
	describe_hum(sheet, study);
	describe_events(sheet, study);
	describe_faults(sheet, study);
	describe_pages(sheet, study);
	draw_channels(sheet, study);
}

static void draw_event(struct sheet *sheet, double x, double width, const struct annotation *event)
{
	struct type figures = { 8, INK_GREY, .align = 1 };
	char title[128];

	sheet_text(sheet, x + 16, sheet->y, figures, "%s",
		   sheet_clock(sheet, event->start, 2).text);
	if (event->duration > 0)
		sheet_text(sheet, x + 31, sheet->y, figures, "%s s",
			   sheet_number(sheet, event->duration, 2).text);
	sheet_text(sheet, x + 34, sheet->y,
		   (struct type){ 8, event_ink(event), .room = width - 36 }, "%s",
		   event_title(sheet, event, title, sizeof(title)));
}

/* In two columns, each read downwards. */
void draw_event_list(struct sheet *sheet, const struct study *study)
{
	size_t listed = MIN(study->events.count, LISTED_EVENTS);
	double width = (sheet->right - SHEET_MARGIN) / 2, height = 4;

	if (!listed)
		return;
	sheet_heading(sheet, translate(sheet->language, "Detections and marks: start and length"),
		      4 * height);
	for (size_t done = 0, rows; done < listed; done += 2 * rows) {
		sheet_need(sheet, height + 1);
		rows = MIN(howmany(listed - done, 2),
			   (size_t)((sheet->bottom - sheet->y) / height));
		for (size_t i = done; i < done + rows; i++) {
			sheet->y += height;
			draw_event(sheet, SHEET_MARGIN, width, &study->events.items[i]);
			if (i + rows < listed)
				draw_event(sheet, SHEET_MARGIN + width, width,
					   &study->events.items[i + rows]);
		}
	}
	if (listed < study->events.count)
		sheet_paragraph(sheet, SHEET_MARGIN, INK_GREY,
				translate(sheet->language, "Not listed: %zu more."),
				study->events.count - listed);
}
