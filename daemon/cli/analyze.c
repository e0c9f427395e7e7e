// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/analysis.h"
#include "cli/recording-options.h"

static int run(const struct command *command, int argc, char **argv, struct error *error)
{
	struct analysis_options wanted = analysis_defaults();
	struct results results = { .to = stdout };
	bool csv = false, json = false;
	const struct command_option options[] = {
		{ "csv", NULL, "Print CSV", .flag = &csv },
		{ "json", NULL, "Print JSON", .flag = &json },
		{ "start", "S", "Start at this second", .number = &wanted.excerpt.start },
		{ "end", "S", "End at this second", .number = &wanted.excerpt.end },
		{ "every", "S", "A row for each span of this length", .number = &wanted.every },
		{ "montage", "NAME", MONTAGE_HELP, .text = &wanted.excerpt.montage },
		{ "window", "S", "Length of the spectra's windows (2; spectrogram 1)",
		  .number = &wanted.window },
		{ "max-hz", "HZ", "Print spectra only up to here", .number = &wanted.max_hz },
		{ "mains", "HZ", "Hum for emg and features to stop; 0 for none (found)",
		  .number = &wanted.mains_hz },
		{ "threshold", "UV", "Of the counted features (10)", .number = &wanted.threshold },
		{ "bands", "A-B,C-D", "For wavelet and erd (8-12,16-24)", .text = &wanted.bands },
		{ "event", "LABEL", "For erd: only these annotations", .text = &wanted.event },
		{ "before", "S", "For erd: time before each event (2)", .number = &wanted.before },
		{ "after", "S", "For erd: time after each event (6)", .number = &wanted.after },
		RECORDING_OPTIONS(wanted.excerpt.reading),
		{},
	};
	char **operands = command_parse(command, options, argc, argv);
	const char *name = "summary";

	if (operands[0] && analysis_exists(operands[0]))
		name = *operands++;
	if (operands[0] && operands[1])
		command_usage_error(command, "there is no analysis \"%s\"", operands[0]);
	if (csv && json)
		command_usage_error(command, "give --csv or --json, not both");
	results.style = json ? RESULTS_JSON : csv ? RESULTS_CSV : RESULTS_TABLE;
	wanted.excerpt.path = operands[0];
	wanted.excerpt.progress = command_progress;
	return analysis_run(name, &wanted, &results, error);
}

DEFINE_COMMAND(.name = "analyze", .operands = "[ANALYSIS] [FILE]", .most_operands = 2, .run = run,
	       .summary = "Measure a recording's amplitudes, spectra and rhythms",
	       .description =
		       "ANALYSIS is one of:\n"
		       "  summary      offset, size, clipping, hum and alpha peak (the default)\n"
		       "  emg          amplitude and spectrum figures of a muscle\n"
		       "  features     the features used in pattern recognition\n"
		       "  bands        power of delta, theta, alpha and beta, in uV^2\n"
		       "  spectrum     Welch's density in uV^2/Hz: Hann windows, half overlapping\n"
		       "  spectrogram  the density over time, in Gaussian windows\n"
		       "  wavelet      band power over time, from wavelet packets\n"
		       "  erd          that power around annotations, as % of the background\n"
		       "Amplitudes are in uV and times in seconds. With no FILE, it reads\n"
		       "simulated signals.",
	       .example = "bioinput analyze emg --every 1 --channels 1 --csv session.bdf");
