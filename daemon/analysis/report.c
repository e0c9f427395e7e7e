// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/report.h"

#include "analysis/report/study.h"
#include "base/text.h"

static int check_options(const struct report_options *options, struct error *error)
{
	if (options->signal && !strcaseeq(options->signal, "emg") &&
	    !strcaseeq(options->signal, "eeg"))
		return fail(error, EINVAL, "\"%.40s\" is no kind of signal. Give emg or eeg.",
			    options->signal);
	if (options->page_seconds &&
	    !(options->page_seconds >= 0.1 && options->page_seconds <= 3600))
		return fail(error, EINVAL, "a page cannot hold %g s. Give from 0.1 to 3600.",
			    options->page_seconds);
	if (!(options->start >= 0 && options->microvolts_per_cm >= 0 && options->low_hz >= 0 &&
	      options->high_hz >= 0))
		return fail(error, EINVAL,
			    "a start, scale or frequency is negative. Give a positive one.");
	return 0;
}

static int draw(const struct study *study, FILE *to, struct error *error)
{
	const struct report_options *options = &study->options;
	const char *parts[] = { options->person, options->date,
				basename(study->excerpt->options.path) };
	struct error closing;
	struct sheet sheet;
	int r;

	sheet_open(&sheet, to, options->letter, options->language,
		   translate(options->language, "Recording report"));
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		if (*parts[i])
			TEXT_APPEND(sheet.footer, "%s%s", *sheet.footer ? "  \u00b7  " : "",
				    parts[i]);
	}
	sheet_new_page(&sheet, false);
	draw_summary(&sheet, study);
	draw_overview(&sheet, study);
	draw_spectra(&sheet, study);
	draw_event_list(&sheet, study);
	r = draw_traces(&sheet, study, error);
	if (r < 0) {
		sheet_close(&sheet, &closing);
		return r;
	}
	return sheet_close(&sheet, error);
}

int report_make(const char *path, const struct report_options *options, char **pdf, size_t *size,
		struct error *error)
{
	_cleanup_(study_freep) struct study *study = NULL;
	int r = check_options(options, error);
	FILE *to;

	if (r >= 0)
		r = study_new(path, options, &study, error);
	if (r < 0)
		return r;
	to = open_memstream(pdf, size);
	if (!to)
		abort();
	r = draw(study, to, error);
	fclose(to);
	if (r < 0)
		free(TAKE_PTR(*pdf));
	return r;
}
