// SPDX-License-Identifier: GPL-2.0-or-later
/* EMG figures and features, after Sanipatin's filters. */
#include "analysis/kind.h"
#include "analysis/survey.h"
#include "signal/features.h"
#include "signal/running.h"

#define LOW_HZ 15
#define HIGH_HZ 600
#define ORDER 6
#define ENVELOPE_TIME_CONSTANT 0.1

struct muscle_analysis {
	struct channel_analysis base;
	struct cascade filter;
	struct cascade_state state;
	struct survey survey; /* of the filtered signal */
	struct features features;
	double least, most, envelope, envelope_gain, envelope_peak;
};

static struct muscle_analysis *muscle_of(struct channel_analysis *analysis)
{
	return container_of(analysis, struct muscle_analysis, base);
}

static void start_span(struct muscle_analysis *muscle)
{
	survey_reset(&muscle->survey);
	muscle->features = (struct features){ .threshold = muscle->base.options->threshold };
	muscle->least = INFINITY;
	muscle->most = -INFINITY;
	muscle->envelope_peak = 0;
}

static void start(struct channel_analysis *analysis)
{
	struct muscle_analysis *muscle = muscle_of(analysis);

	muscle->filter = analysis_filter(analysis->rate, LOW_HZ, HIGH_HZ, ORDER,
					 analysis->options->mains_hz);
	muscle->envelope_gain = smoothing_gain(1 / analysis->rate, ENVELOPE_TIME_CONSTANT);
	survey_init(&muscle->survey, analysis->excerpt, analysis->channel,
		    analysis_window(analysis->options, analysis->excerpt));
	start_span(muscle);
}

static void add(struct channel_analysis *analysis, const struct sample *sample)
{
	struct muscle_analysis *muscle = muscle_of(analysis);
	struct sample filtered = *sample;

	filtered.value = filter_sample(&muscle->filter, &muscle->state, sample);
	survey_add(&muscle->survey, &filtered);
	features_add(&muscle->features, filtered.value);
	follow(&muscle->envelope, fabs(filtered.value), muscle->envelope_gain);
	muscle->least = MIN(muscle->least, filtered.value);
	muscle->most = MAX(muscle->most, filtered.value);
	muscle->envelope_peak = MAX(muscle->envelope_peak, muscle->envelope);
}

static void destroy(struct channel_analysis *analysis)
{
	survey_destroy(&muscle_of(analysis)->survey);
}

/* A span in which the lead was off throughout has no figures. */
static void put_row(struct muscle_analysis *muscle, const double *figures, size_t count)
{
	for (size_t i = 0; i < count; i++)
		results_number(muscle->base.results, muscle->features.count ? figures[i] : NAN);
	start_span(muscle);
}

static int prepare_emg(const struct analysis_options *options, struct excerpt *excerpt,
		       struct results *results, struct error *error)
{
	analysis_add_columns(results,
			     "minimum,maximum,peak_to_peak,mean_absolute,rms,envelope_peak,"
			     "mean_hz,median_hz,peak_hz");
	return 0;
}

static void conclude_emg(struct channel_analysis *analysis)
{
	struct muscle_analysis *muscle = muscle_of(analysis);
	struct density density = spectrum_average(muscle->survey.spectrum);
	const double figures[] = {
		muscle->least,
		muscle->most,
		muscle->most - muscle->least,
		features_get(&muscle->features, FEATURE_MEAN_ABSOLUTE),
		features_get(&muscle->features, FEATURE_RMS),
		muscle->envelope_peak,
		density_mean_hz(&density, 0, INFINITY),
		density_median_hz(&density, 0, INFINITY),
		density_peak_hz(&density, 0, INFINITY),
	};

	put_row(muscle, figures, ARRAY_SIZE(figures));
}

static int prepare_features(const struct analysis_options *options, struct excerpt *excerpt,
			    struct results *results, struct error *error)
{
	for (enum feature feature = 0; feature < FEATURE_COUNT; feature++)
		results_add_column(results, feature_name(feature), 0);
	results_add_column(results, "median_hz", 0);
	return 0;
}

static void conclude_features(struct channel_analysis *analysis)
{
	struct muscle_analysis *muscle = muscle_of(analysis);
	struct density density = spectrum_average(muscle->survey.spectrum);
	double figures[FEATURE_COUNT + 1];

	for (enum feature feature = 0; feature < FEATURE_COUNT; feature++)
		figures[feature] = features_get(&muscle->features, feature);
	figures[FEATURE_COUNT] = density_median_hz(&density, 0, INFINITY);
	put_row(muscle, figures, ARRAY_SIZE(figures));
}

#define MUSCLE                                                                                \
	.state_size = sizeof(struct muscle_analysis), .stops_mains = true, .has_spans = true, \
	.start = start, .add = add, .destroy = destroy

const struct analysis_kind emg_analysis = {
	MUSCLE,
	.name = "emg",
	.prepare = prepare_emg,
	.conclude = conclude_emg,
};

const struct analysis_kind features_analysis = {
	MUSCLE,
	.name = "features",
	.prepare = prepare_features,
	.conclude = conclude_features,
};
