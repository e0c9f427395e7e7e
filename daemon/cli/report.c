// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/report.h"

#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "cli/recording-options.h"
#include "config/table.h"

/* An earlier report may be replaced, but a slip of the hand must not replace a recording. */
static int check_output(const char *path, struct error *error)
{
	_cleanup_(fclosep) FILE *file = NULL;
	struct stat status;
	char start[5] = "";

	if (stat(path, &status) < 0)
		return 0;
	file = S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
	if (file && (!fgets(start, sizeof(start), file) || streq(start, "%PDF")))
		return 0;
	return fail(error, EEXIST, "%s: it exists and is no PDF file. Choose another name.", path);
}

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	struct report_options wanted = { .progress = command_progress };
	const char *output = NULL, *language = "en";
	double pages = 0;
	const struct command_option options[] = {
		{ "output", "FILE", "The PDF to write; - is standard output", .text = &output },
		{ "person", "NAME", "Who was recorded (from the file)", .text = &wanted.person },
		{ "clinician", "NAME", "Who signs the report", .text = &wanted.clinician },
		{ "date", "TEXT", "When it was recorded (from the file)", .text = &wanted.date },
		{ "note", "TEXT", "A remark for the first page", .text = &wanted.note },
		{ "language", "CODE", "As for General.Language (en)", .text = &language },
		{ "letter", NULL, "US Letter paper, not A4", .flag = &wanted.letter },
		{ "montage", "NAME", MONTAGE_HELP, .text = &wanted.montage },
		{ "signal", "emg|eeg", "What was recorded (judged from the file)",
		  .text = &wanted.signal },
		{ "start", "S", "Where the pages of traces start (0)", .number = &wanted.start },
		{ "page-seconds", "S", "Time on each page (10)", .number = &wanted.page_seconds },
		{ "pages", "N", "Most pages of traces (6)", .number = &pages },
		{ "scale", "UV", "Microvolts for each centimetre (to fit)",
		  .number = &wanted.microvolts_per_cm },
		{ "low", "HZ", "Lower edge of the traces' band (EMG 20, EEG 1)",
		  .number = &wanted.low_hz },
		{ "high", "HZ", "Upper edge (EMG 450, EEG 40)", .number = &wanted.high_hz },
		RECORDING_OPTIONS(wanted.reading),
		{},
	};
	char **operands = command_parse(command, options, argc, argv);
	_cleanup_(freep) char *pdf = NULL;
	size_t size;
	int r;

	if (!output)
		command_usage_error(command, "report needs --output FILE");
	wanted.language = language_find(language);
	if (!wanted.language) {
		char known[300];

		setting_describe_values(&(struct setting){ .type = SETTING_LANGUAGE }, known,
					sizeof(known));
		command_usage_error(command, "--language is %s, not \"%s\"", known, language);
	}
	if (pages < 0 || pages > REPORT_MAX_PAGES)
		command_usage_error(command, "--pages is from 1 to %d", REPORT_MAX_PAGES);
	wanted.pages = pages;

	r = streq(output, "-") ? 0 : check_output(output, error);
	if (r >= 0)
		r = report_make(operands[0], &wanted, &pdf, &size, error);
	if (r < 0)
		return r;
	if (!streq(output, "-"))
		return file_replace(output, pdf, size, 0640, error);
	fwrite(pdf, 1, size, stdout);
	return 0;
}

DEFINE_COMMAND(.name = "report", .operands = "--output FILE.pdf [RECORDING]", .most_operands = 1,
	       .run = run, .summary = "Draw a recording's traces, spectra and detections as a PDF",
	       .description = "With no RECORDING, it reads simulated signals.",
	       .example = "bioinput report --clinician \"Dr Ruiz\" --output visit.pdf session.bdf");
