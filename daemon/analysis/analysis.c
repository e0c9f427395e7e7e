// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/analysis.h"

#include <math.h>

#include "analysis/kind.h"
#include "analysis/survey.h"
#include "base/alloc.h"
#include "base/log.h"
#include "base/text.h"

#define MAINS_SEARCH_SECONDS 120
#define SHORTEST_SPAN 0.01

static const struct analysis_kind *const kinds[] = {
	&summary_analysis,  &emg_analysis,	   &features_analysis, &bands_analysis,
	&spectrum_analysis, &spectrogram_analysis, &wavelet_analysis,  &erd_analysis,
};

struct run {
	const struct analysis_kind *kind;
	struct analysis_options options;
	struct excerpt *excerpt;
	struct channel_analysis *channels[MAX_CHANNELS];
	double span_start, span_end;
};

struct analysis_options analysis_defaults(void)
{
	return (struct analysis_options){
		.mains_hz = NAN, .threshold = 10, .bands = "8-12,16-24", .before = 2, .after = 6
	};
}

static const struct analysis_kind *find_kind(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (streq(kinds[i]->name, name))
			return kinds[i];
	}
	return NULL;
}

bool analysis_exists(const char *name)
{
	return find_kind(name);
}

void analysis_begin_row(const struct channel_analysis *analysis)
{
	results_text(analysis->results,
		     analysis->excerpt->format->channels[analysis->channel].label);
}

void analysis_add_columns(struct results *results, const char *names)
{
	char name[32];

	while (text_next_item(&names, name, sizeof(name)))
		results_add_column(results, name, 0);
}

double analysis_window(const struct analysis_options *options, const struct excerpt *excerpt)
{
	/* A span's edges are rounded to samples, and its window must still fit. */
	double span = floor(options->every * excerpt->format->rate + 1e-6) / excerpt->format->rate;

	return options->window ?: MIN(survey_window(excerpt), options->every ? span : INFINITY);
}

static void end_span(struct run *run, double end)
{
	for (size_t i = 0; i < run->excerpt->format->channel_count; i++) {
		struct channel_analysis *channel = run->channels[i];

		if (run->kind->has_spans) {
			analysis_begin_row(channel);
			results_seconds(channel->results, run->span_start);
			results_seconds(channel->results, end);
		}
		run->kind->conclude(channel);
	}
}

static void take_frame(void *context, const struct frame *frame)
{
	struct run *run = context;
	double every = run->options.every, origin = run->options.excerpt.start;
	double time = (frame->index + 0.5) / run->excerpt->format->rate;

	if (time < run->span_end)
		return;
	if (run->excerpt->reached)
		end_span(run, run->span_end);
	run->span_start = origin + every * floor((time - origin) / every);
	run->span_end = run->span_start + every;
}

static void take_sample(void *context, const struct sample *sample)
{
	struct run *run = context;

	run->kind->add(run->channels[sample->channel], sample);
}

/* Reads the start of the recording once, before the analysis, to find the mains frequency. */
static int find_mains(struct run *run, struct error *error)
{
	_cleanup_(excerpt_closep) struct excerpt *excerpt = NULL;
	struct excerpt_options options = run->options.excerpt;
	struct survey surveys[MAX_CHANNELS] = { 0 };
	int r;

	run->options.mains_hz = 0;
	if (recording_details(run->excerpt->recording)->is_pipe) {
		log_warning("Hum cannot be looked for in a pipe. Give --mains 50, 60 or 0.");
		return 0;
	}
	options.reading.quiet = true;
	options.progress = NULL;
	options.end = MIN(options.end ?: INFINITY, options.start + MAINS_SEARCH_SECONDS);
	r = excerpt_open(&options, &excerpt, error);
	if (r >= 0)
		r = survey_all(excerpt, surveys, error);
	if (r >= 0)
		run->options.mains_hz = survey_mains(surveys, excerpt->format->channel_count);
	for (size_t i = 0; i < MAX_CHANNELS; i++)
		survey_destroy(&surveys[i]);
	return r;
}

static int check_options(const struct run *run, struct error *error)
{
	const struct analysis_options *options = &run->options;

	if (options->every && !run->kind->has_spans)
		return fail(error, EINVAL,
			    "--every is for summary, emg, features and bands. Leave it out.");
	if (options->every && options->every < SHORTEST_SPAN)
		return fail(error, EINVAL, "--every is too short. Give %g s or more.",
			    SHORTEST_SPAN);
	if (options->window && (options->window < SHORTEST_SPAN ||
				(options->every && options->window > options->every)))
		return fail(
			error, EINVAL,
			"--window is out of range. Give %g s or more, and no more than --every.",
			SHORTEST_SPAN);
	if (options->mains_hz < 0 || options->threshold < 0 || options->max_hz < 0)
		return fail(error, EINVAL, "a frequency or threshold is negative. Give 0 or more.");
	return 0;
}

static int prepare(struct run *run, struct results *results, struct error *error)
{
	const struct stream_format *format = run->excerpt->format;
	size_t widest = 1;
	int r = excerpt_check_window(run->excerpt, analysis_window(&run->options, run->excerpt),
				     error);

	if (r >= 0 && run->kind->stops_mains && isnan(run->options.mains_hz))
		r = find_mains(run, error);
	if (r < 0)
		return r;
	for (size_t i = 0; i < format->channel_count; i++)
		widest = MAX(widest, strlen(format->channels[i].label));
	results->name = run->kind->name;
	results_add_column(results, "channel", widest);
	if (run->kind->has_spans)
		analysis_add_columns(results, "start,end");
	return run->kind->prepare(&run->options, run->excerpt, results, error);
}

static int analyse(struct run *run, struct results *results, struct error *error)
{
	size_t count = run->excerpt->format->channel_count;
	int r;

	for (size_t i = 0; i < count; i++) {
		run->channels[i] = xcalloc(1, run->kind->state_size);
		*run->channels[i] = (struct channel_analysis){ &run->options, run->excerpt, results,
							       i, run->excerpt->rates[i] };
		run->kind->start(run->channels[i]);
	}
	run->span_start = run->options.excerpt.start;
	r = excerpt_visit(run->excerpt,
			  &(struct excerpt_visitor){ run->options.every ? take_frame : NULL,
						     take_sample, run },
			  error);
	if (r >= 0) {
		if (run->options.excerpt.progress)
			run->options.excerpt.progress(1);
		/* Nothing is reached if the whole span lies in a gap. */
		end_span(run, run->excerpt->reached ?: run->options.excerpt.end);
		results_finish(results);
	}
	for (size_t i = 0; i < count; i++) {
		run->kind->destroy(run->channels[i]);
		free(run->channels[i]);
	}
	return r;
}

int analysis_run(const char *name, const struct analysis_options *options, struct results *results,
		 struct error *error)
{
	_cleanup_(excerpt_closep) struct excerpt *excerpt = NULL;
	struct run run = { .kind = find_kind(name), .options = *options };
	int r = check_options(&run, error);

	if (r >= 0)
		r = excerpt_open(&options->excerpt, &excerpt, error);
	run.excerpt = excerpt;
	if (r >= 0)
		r = prepare(&run, results, error);
	return r < 0 ? r : analyse(&run, results, error);
}
