// SPDX-License-Identifier: GPL-2.0-or-later
/* Wavelet band power over time, and its average around events: ERD and ERS. */
#include <math.h>

#include "analysis/kind.h"
#include "analysis/wavelet.h"
#include "base/alloc.h"
#include "base/text.h"

#define MAX_LABELS 32
#define MAX_AROUND_SECONDS 30
#define SLOWEST_RATE 2 /* bands start at 1 Hz */

struct average {
	unsigned int events;
	double sums[WAVELET_MAX_BANDS];
};

struct rhythms {
	struct channel_analysis base;
	struct wavelet *wavelet;
	size_t band_count;

	const struct annotation *events;
	size_t event_count, first_unfinished, label_count;
	const char *labels[MAX_LABELS];
	long ticks_before, ticks;
	struct average *averages[MAX_LABELS]; /* each with one for every tick */
};

static struct rhythms *rhythms_of(struct channel_analysis *analysis)
{
	return container_of(analysis, struct rhythms, base);
}

/* Returns how many there are, or 0 if the list is wrong. */
static size_t parse_bands(const char *list, struct band bands[WAVELET_MAX_BANDS])
{
	size_t count = 0;
	char item[32];

	while (text_next_item(&list, item, sizeof(item))) {
		char *end;
		long low = strtol(item, &end, 10),
		     high = *end == '-' ? strtol(end + 1, &end, 10) : 0;

		if (*end || low < 1 || high <= low || high > WAVELET_TOP_HZ ||
		    count == WAVELET_MAX_BANDS)
			return 0;
		bands[count++] = (struct band){ low, high };
	}
	return count;
}

static int add_band_columns(const char *prefix, const struct analysis_options *options,
			    const struct excerpt *excerpt, struct results *results,
			    struct error *error)
{
	struct band bands[WAVELET_MAX_BANDS];
	size_t count = parse_bands(options->bands, bands);

	if (!count)
		return fail(
			error, EINVAL,
			"\"%.40s\" is no list of bands. Give up to %d, in whole hertz from 1 to "
			"%d, as in --bands 8-12,16-24.",
			options->bands, WAVELET_MAX_BANDS, WAVELET_TOP_HZ);
	if (excerpt->format->rate < SLOWEST_RATE)
		return fail(error, EINVAL,
			    "a rate of %g Hz is too slow for any band. Choose a faster channel.",
			    excerpt->format->rate);
	for (size_t i = 0; i < count; i++) {
		char name[32];

		snprintf(name, sizeof(name), "%s_%u_%u", prefix, bands[i].low_hz, bands[i].high_hz);
		results_add_column(results, name, 0);
	}
	/* Each band adds buffers, so a block counts for more. */
	return excerpt_check_window(excerpt, WAVELET_BLOCK_SECONDS * (0.6 + 0.2 * count), error);
}

static void start_with(struct rhythms *rhythms, wavelet_handler *handler)
{
	struct band bands[WAVELET_MAX_BANDS];

	rhythms->band_count = parse_bands(rhythms->base.options->bands, bands);
	rhythms->wavelet =
		wavelet_new(rhythms->base.rate, bands, rhythms->band_count, handler, rhythms);
}

static void add(struct channel_analysis *analysis, const struct sample *sample)
{
	wavelet_add(rhythms_of(analysis)->wavelet, sample);
}

static void destroy(struct channel_analysis *analysis)
{
	struct rhythms *rhythms = rhythms_of(analysis);

	wavelet_free(rhythms->wavelet);
	for (size_t i = 0; i < rhythms->label_count; i++)
		free(rhythms->averages[i]);
}

static int prepare_wavelet(const struct analysis_options *options, struct excerpt *excerpt,
			   struct results *results, struct error *error)
{
	results_add_column(results, "time", 0);
	return add_band_columns("power", options, excerpt, results, error);
}

static void put_powers(void *context, double time, const double *powers)
{
	struct rhythms *rhythms = context;

	analysis_begin_row(&rhythms->base);
	results_seconds(rhythms->base.results, time);
	for (size_t i = 0; i < rhythms->band_count; i++)
		results_number(rhythms->base.results, powers[i]);
}

static void start_wavelet(struct channel_analysis *analysis)
{
	start_with(rhythms_of(analysis), put_powers);
}

static void conclude_wavelet(struct channel_analysis *analysis)
{
	wavelet_flush(rhythms_of(analysis)->wavelet);
}

static size_t find_label(const struct rhythms *rhythms, const char *text)
{
	size_t i = 0;

	while (i < rhythms->label_count && !streq(rhythms->labels[i], text))
		i++;
	return i;
}

/* What the recorder noted by itself counts as an event only when it is asked for. */
static int gather_events(struct rhythms *rhythms, const struct analysis_options *options,
			 struct excerpt *excerpt, struct error *error)
{
	int r = recording_all_annotations(excerpt->recording, &rhythms->events,
					  &rhythms->event_count, error);

	for (size_t i = 0; r >= 0 && i < rhythms->event_count; i++) {
		const struct annotation *event = &rhythms->events[i];

		if (options->event ? !strcaseeq(event->text, options->event) :
				     event->kind != ANNOTATION_MARK)
			continue;
		if (find_label(rhythms, event->text) < rhythms->label_count)
			continue;
		if (rhythms->label_count == MAX_LABELS)
			return fail(error, E2BIG,
				    "the events have more than %d labels. Choose one with --event.",
				    MAX_LABELS);
		rhythms->labels[rhythms->label_count++] = event->text;
	}
	if (r >= 0 && (!rhythms->label_count || recording_details(excerpt->recording)->is_pipe))
		return fail(error, ENOENT,
			    "there are no such events to average around. Give a file with "
			    "annotations; \"bioinput info\" lists them.");
	return r;
}

static int prepare_erd(const struct analysis_options *options, struct excerpt *excerpt,
		       struct results *results, struct error *error)
{
	struct rhythms trial = { 0 };
	size_t widest = 1;
	int r;

	if (options->before < 0.5 || options->after < 0 ||
	    options->before + options->after > MAX_AROUND_SECONDS)
		return fail(
			error, EINVAL,
			"the span around events is out of range. Give --before 0.5 or more, and "
			"at most %d s with --after.",
			MAX_AROUND_SECONDS);
	r = gather_events(&trial, options, excerpt, error);
	if (r < 0)
		return r;
	for (size_t i = 0; i < trial.label_count; i++)
		widest = MAX(widest, strlen(trial.labels[i]));
	results_add_column(results, "event", MIN(widest, 40));
	analysis_add_columns(results, "time,events");
	return add_band_columns("percent", options, excerpt, results, error);
}

static void add_to_averages(void *context, double time, const double *powers)
{
	struct rhythms *rhythms = context;

	for (size_t i = rhythms->first_unfinished; i < rhythms->event_count; i++) {
		const struct annotation *event = &rhythms->events[i];
		double tick = floor((time - event->start) / WAVELET_TICK_SECONDS + 0.5) +
			      rhythms->ticks_before;
		size_t label = find_label(rhythms, event->text);
		struct average *average;

		if (tick < 0)
			break;
		if (tick >= rhythms->ticks)
			rhythms->first_unfinished = i + 1;
		if (tick >= rhythms->ticks || label == rhythms->label_count)
			continue;
		average = &rhythms->averages[label][(size_t)tick];
		average->events++;
		for (size_t band = 0; band < rhythms->band_count; band++)
			average->sums[band] += powers[band];
	}
}

static void start_erd(struct channel_analysis *analysis)
{
	struct rhythms *rhythms = rhythms_of(analysis);
	struct error ignored; /* preparing has done the same */

	gather_events(rhythms, analysis->options, analysis->excerpt, &ignored);
	rhythms->ticks_before = lround(analysis->options->before / WAVELET_TICK_SECONDS);
	rhythms->ticks =
		rhythms->ticks_before + lround(analysis->options->after / WAVELET_TICK_SECONDS) + 1;
	for (size_t i = 0; i < rhythms->label_count; i++)
		rhythms->averages[i] = new0(struct average, rhythms->ticks);
	start_with(rhythms, add_to_averages);
}

/* A rhythm changes before the movement does, so the background is the lead-in's first half. */
static void put_average(struct rhythms *rhythms, const char *label, const struct average *averages)
{
	struct results *results = rhythms->base.results;
	struct average background = { 0 };

	for (long tick = 0; tick <= rhythms->ticks_before / 2; tick++) {
		background.events += averages[tick].events;
		for (size_t band = 0; band < rhythms->band_count; band++)
			background.sums[band] += averages[tick].sums[band];
	}
	for (long tick = 0; tick < rhythms->ticks; tick++) {
		analysis_begin_row(&rhythms->base);
		results_text(results, label);
		results_seconds(results, (tick - rhythms->ticks_before) * WAVELET_TICK_SECONDS);
		results_number(results, averages[tick].events);
		for (size_t band = 0; band < rhythms->band_count; band++)
			results_number(results, 100 * averages[tick].sums[band] /
							averages[tick].events * background.events /
							background.sums[band]);
	}
}

static void conclude_erd(struct channel_analysis *analysis)
{
	struct rhythms *rhythms = rhythms_of(analysis);

	wavelet_flush(rhythms->wavelet);
	for (size_t i = 0; i < rhythms->label_count; i++)
		put_average(rhythms, rhythms->labels[i], rhythms->averages[i]);
}

#define RHYTHMS .state_size = sizeof(struct rhythms), .add = add, .destroy = destroy

const struct analysis_kind wavelet_analysis = {
	RHYTHMS,
	.name = "wavelet",
	.prepare = prepare_wavelet,
	.start = start_wavelet,
	.conclude = conclude_wavelet,
};

const struct analysis_kind erd_analysis = {
	RHYTHMS,
	.name = "erd",
	.prepare = prepare_erd,
	.start = start_erd,
	.conclude = conclude_erd,
};
