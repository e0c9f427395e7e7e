// SPDX-License-Identifier: GPL-2.0-or-later
/* Analyses of the unfiltered signal's spectrum: summary, bands, spectrum and spectrogram. */
#include <math.h>

#include "analysis/kind.h"
#include "analysis/survey.h"
#include "base/log.h"

#define SPECTROGRAM_SECONDS 1
#define SPECTROGRAM_HOPS 4 /* in a window */

struct spectral {
	struct channel_analysis base;
	struct survey survey;
};

static struct survey *survey_of(struct channel_analysis *analysis)
{
	return &container_of(analysis, struct spectral, base)->survey;
}

static void start(struct channel_analysis *analysis)
{
	survey_init(survey_of(analysis), analysis->excerpt, analysis->channel,
		    analysis_window(analysis->options, analysis->excerpt));
}

static void add(struct channel_analysis *analysis, const struct sample *sample)
{
	survey_add(survey_of(analysis), sample);
}

static void destroy(struct channel_analysis *analysis)
{
	survey_destroy(survey_of(analysis));
}

static bool has_spectrum(struct channel_analysis *analysis)
{
	if (spectrum_windows(survey_of(analysis)->spectrum))
		return true;
	if (!analysis->options->every)
		log_warning(
			"%s has no unbroken stretch as long as the window. Try a shorter --window.",
			analysis->excerpt->format->channels[analysis->channel].label);
	return false;
}

static int prepare_summary(const struct analysis_options *options, struct excerpt *excerpt,
			   struct results *results, struct error *error)
{
	analysis_add_columns(results,
			     "offset,rms,clipped_percent,hum_hz,hum_rms,alpha_hz,alpha_db");
	return 0;
}

static void conclude_summary(struct channel_analysis *analysis)
{
	struct findings found = survey_findings(survey_of(analysis));
	const double row[] = { found.offset,	    has_spectrum(analysis) ? found.rms : NAN,
			       100 * found.clipped, found.hum.hz,
			       found.hum.rms,	    found.alpha.hz,
			       found.alpha.db };

	for (size_t i = 0; i < ARRAY_SIZE(row); i++)
		results_number(analysis->results, row[i]);
	survey_reset(survey_of(analysis));
}

static int prepare_bands(const struct analysis_options *options, struct excerpt *excerpt,
			 struct results *results, struct error *error)
{
	for (size_t i = 0; i < ARRAY_SIZE(eeg_bands); i++)
		results_add_column(results, eeg_bands[i].column, 0);
	for (size_t i = 0; i < ARRAY_SIZE(eeg_bands); i++)
		results_add_column(results, eeg_bands[i].share_column, 0);
	return 0;
}

static void conclude_bands(struct channel_analysis *analysis)
{
	struct density density = spectrum_average(survey_of(analysis)->spectrum);
	double powers[ARRAY_SIZE(eeg_bands)];
	double total = density_power(&density, eeg_bands[0].low_hz,
				     eeg_bands[ARRAY_SIZE(eeg_bands) - 1].high_hz);
	bool known = has_spectrum(analysis);

	for (size_t i = 0; i < ARRAY_SIZE(eeg_bands); i++) {
		powers[i] =
			known ? density_power(&density, eeg_bands[i].low_hz, eeg_bands[i].high_hz) :
				NAN;
		results_number(analysis->results, powers[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(eeg_bands); i++)
		results_number(analysis->results, 100 * powers[i] / total);
	survey_reset(survey_of(analysis));
}

/* @time is NAN for a spectrum of the whole. */
static void put_density(struct channel_analysis *analysis, struct density density, double time)
{
	double max_hz = analysis->options->max_hz ?: INFINITY;

	for (size_t i = 0; i < density.count && i * density.bin_hz <= max_hz; i++) {
		analysis_begin_row(analysis);
		if (!isnan(time))
			results_seconds(analysis->results, time);
		results_number(analysis->results, i * density.bin_hz);
		results_number(analysis->results, density.power[i]);
	}
}

static int prepare_spectrum(const struct analysis_options *options, struct excerpt *excerpt,
			    struct results *results, struct error *error)
{
	analysis_add_columns(results, "hz,density");
	return 0;
}

static void conclude_spectrum(struct channel_analysis *analysis)
{
	if (has_spectrum(analysis))
		put_density(analysis, spectrum_average(survey_of(analysis)->spectrum), NAN);
}

static int prepare_spectrogram(const struct analysis_options *options, struct excerpt *excerpt,
			       struct results *results, struct error *error)
{
	analysis_add_columns(results, "time,hz,density");
	return 0;
}

static size_t spectrogram_length(const struct channel_analysis *analysis)
{
	return lround((analysis->options->window ?: SPECTROGRAM_SECONDS) * analysis->rate);
}

static void start_spectrogram(struct channel_analysis *analysis)
{
	size_t length = spectrogram_length(analysis);

	survey_of(analysis)->spectrum =
		spectrum_new(analysis->rate, length, length / SPECTROGRAM_HOPS, SPECTRUM_GAUSSIAN);
}

static void add_to_spectrogram(struct channel_analysis *analysis, const struct sample *sample)
{
	struct spectrum *spectrum = survey_of(analysis)->spectrum;

	if (sample->first)
		spectrum_interrupt(spectrum);
	if (spectrum_add(spectrum, sample->value))
		put_density(analysis, spectrum_latest(spectrum),
			    sample->time +
				    (1 - spectrogram_length(analysis) / 2.0) / analysis->rate);
}

static void conclude_spectrogram(struct channel_analysis *analysis)
{
	has_spectrum(analysis);
}

#define SPECTRAL .state_size = sizeof(struct spectral), .destroy = destroy
#define SURVEYED SPECTRAL, .start = start, .add = add

const struct analysis_kind summary_analysis = {
	SURVEYED,
	.name = "summary",
	.has_spans = true,
	.prepare = prepare_summary,
	.conclude = conclude_summary,
};

const struct analysis_kind bands_analysis = {
	SURVEYED,
	.name = "bands",
	.has_spans = true,
	.prepare = prepare_bands,
	.conclude = conclude_bands,
};

const struct analysis_kind spectrum_analysis = {
	SURVEYED,
	.name = "spectrum",
	.prepare = prepare_spectrum,
	.conclude = conclude_spectrum,
};

const struct analysis_kind spectrogram_analysis = {
	SPECTRAL,
	.name = "spectrogram",
	.prepare = prepare_spectrogram,
	.start = start_spectrogram,
	.add = add_to_spectrogram,
	.conclude = conclude_spectrogram,
};
