// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/survey.h"

#include <math.h>

#define NOTCH_WIDTH_HZ 2

const struct eeg_band eeg_bands[4] = {
	{ "delta", "delta_percent", 0.5, 4 },
	{ "theta", "theta_percent", 4, 8 },
	{ "alpha", "alpha_percent", 8, 12 },
	{ "beta", "beta_percent", 13, 30 },
};

double survey_window(const struct excerpt *excerpt)
{
	const struct excerpt_options *options = &excerpt->options;
	double seconds = recording_details(excerpt->recording)->seconds;
	double end = MIN(seconds < 0 ? INFINITY : seconds, options->end ?: INFINITY);

	return clamp(end - options->start, 0, SURVEY_WINDOW_SECONDS);
}

void survey_init(struct survey *survey, const struct excerpt *excerpt, size_t channel,
		 double window)
{
	const struct channel_format *format = &excerpt->format->channels[channel];
	double rate = excerpt->rates[channel];
	size_t length = lround(window * rate);

	*survey = (struct survey){
		.spectrum = spectrum_new(rate, length, length - length / 2, SPECTRUM_HANN),
		.rate = rate,
		.clip_level =
			format->full_scale ? format->full_scale - 1.5 * format->step : INFINITY,
	};
}

void survey_destroy(struct survey *survey)
{
	spectrum_free(TAKE_PTR(survey->spectrum));
	quiet_spectrum_clear(&survey->quiet);
}

void survey_add(struct survey *survey, const struct sample *sample)
{
	if (sample->first)
		spectrum_interrupt(survey->spectrum);
	if (spectrum_add(survey->spectrum, sample->value)) {
		struct density latest = spectrum_latest(survey->spectrum);

		quiet_spectrum_add(&survey->quiet, &latest);
	}
	survey->samples++;
	survey->sum += sample->value;
	survey->clipped += fabs(sample->value) >= survey->clip_level;
}

void survey_reset(struct survey *survey)
{
	spectrum_interrupt(survey->spectrum);
	spectrum_reset(survey->spectrum);
	quiet_spectrum_clear(&survey->quiet);
	survey->samples = survey->clipped = 0;
	survey->sum = 0;
}

struct findings survey_findings(const struct survey *survey)
{
	struct density density = spectrum_average(survey->spectrum);
	size_t windows = spectrum_windows(survey->spectrum), quiet_windows;
	double power[QUIET_BINS];
	struct density quiet = quiet_spectrum_average(&survey->quiet, power, &quiet_windows);
	struct peak hum = find_hum(&density, windows);

	return (struct findings){
		.seconds = survey->samples / survey->rate,
		.offset = survey->samples ? survey->sum / survey->samples : NAN,
		.rms = windows ? sqrt(density_power(&density, 1, INFINITY)) : NAN,
		.clipped = (double)survey->clipped / MAX(survey->samples, 1),
		/* Contractions can bury a hum that shows at rest. */
		.hum = isnan(hum.hz) ? find_hum(&quiet, quiet_windows) : hum,
		.alpha = find_alpha(&quiet, quiet_windows),
	};
}

static void add_to_its_survey(void *context, const struct sample *sample)
{
	survey_add((struct survey *)context + sample->channel, sample);
}

int survey_all(struct excerpt *excerpt, struct survey *surveys, struct error *error)
{
	double window = survey_window(excerpt);
	int r = excerpt_check_window(excerpt, window, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < excerpt->format->channel_count; i++)
		survey_init(&surveys[i], excerpt, i, window);
	return excerpt_visit(
		excerpt,
		&(struct excerpt_visitor){ .sample = add_to_its_survey, .context = surveys },
		error);
}

double survey_mains(const struct survey *surveys, size_t count)
{
	struct peak strongest = { 0 };

	for (size_t i = 0; i < count; i++) {
		struct peak hum = survey_findings(&surveys[i]).hum;

		if (hum.rms > strongest.rms)
			strongest = hum;
	}
	return strongest.hz;
}

struct cascade analysis_filter(double rate, double low_hz, double high_hz, unsigned int order,
			       double mains_hz)
{
	struct cascade filter = { 0 };

	if (low_hz < 0.45 * rate)
		cascade_add_high_pass(&filter, rate, low_hz, order);
	cascade_add_low_pass(&filter, rate, high_hz, order);
	for (int i = 0; i < 2 && mains_hz > 0 && mains_hz < 0.49 * rate; i++)
		cascade_add(&filter, biquad_notch(rate, mains_hz, NOTCH_WIDTH_HZ));
	return filter;
}
