// SPDX-License-Identifier: GPL-2.0-or-later
#include "analysis/report/study.h"

#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "config/settings.h"
#include "detect/detectors.h"
#include "signal/montage.h"

#define SLOWEST_EMG_RATE 400
#define PEAK_CLASSES 240 /* of a decibel each */
#define PEAK_CLASS_OF_ONE 80

struct toured_channel {
	struct cascade filter;
	struct cascade_state state;
	double energy, count; /* of the overview's column */
	double peak; /* of the second */
	double total_energy, least, most;
	unsigned int peaks[PEAK_CLASSES];
};

/* The second pass, which knows the length and the filters. */
struct tour {
	struct study *study;
	size_t column;
	double second;
	struct toured_channel channels[MAX_CHANNELS];
};

struct detection_run {
	struct study *study;
	struct detectors *detectors;
	struct label_follower follower;
	char label[48];
};

int study_reopen(const struct study *study, double start, double end, struct excerpt **ret,
		 struct error *error)
{
	struct excerpt_options options = study->excerpt->options;

	options.reading.quiet = true;
	options.start = start;
	options.end = end;
	return excerpt_open(&options, ret, error);
}

struct cascade study_filter(const struct study *study, size_t channel)
{
	return analysis_filter(study->excerpt->rates[channel], study->options.low_hz,
			       study->options.high_hz, TRACE_FILTER_ORDER, study->mains_hz);
}

/* Labels tell first, then an alpha peak; with neither, the rate and where the power lies. */
static bool looks_like_eeg(const struct study *study)
{
	static const char *const electrodes[] = { "O1", "O2",  "Oz",  "C3", "C4",
						  "Cz", "Fp1", "Fp2", "Fz", "TP9" };
	const struct stream_format *format = recording_format(study->excerpt->recording);
	double slow = 0, fast = 0;

	for (size_t i = 0; i < format->channel_count; i++) {
		if (strcasestr(format->channels[i].label, "EEG"))
			return true;
	}
	for (size_t i = 0; i < ARRAY_SIZE(electrodes); i++) {
		if (montage_find_electrode(format, electrodes[i]) >= 0)
			return true;
	}
	for (size_t i = 0; i < format->channel_count; i++) {
		if (strcasestr(format->channels[i].label, "EMG"))
			return false;
	}
	for (size_t i = 0; i < study->channel_count; i++) {
		struct density density = spectrum_average(study->surveys[i].spectrum);

		if (!isnan(study->findings[i].alpha.hz))
			return true;
		slow += density_power(&density, 4, 14);
		fast += density_power(&density, 30, 45) + density_power(&density, 65, 95);
	}
	return format->rate < SLOWEST_EMG_RATE && slow > fast;
}

static int fill_in_options(struct study *study, struct error *error)
{
	const struct recording_details *details = recording_details(study->excerpt->recording);
	struct report_options *options = &study->options;

	study->is_eeg = options->signal ? strcaseeq(options->signal, "eeg") : looks_like_eeg(study);
	if (!options->person || !*options->person)
		options->person = details->person;
	if (!options->date || !*options->date)
		options->date = details->started;
	options->page_seconds = options->page_seconds ?: 10;
	options->pages = MIN(options->pages ?: 6, REPORT_MAX_PAGES);
	options->low_hz = options->low_hz ?: study->is_eeg ? 1 : 20;
	options->high_hz = options->high_hz ?: study->is_eeg ? 40 : 450;
	if (options->low_hz >= options->high_hz)
		return fail(
			error, EINVAL,
			"the band from %g to %g Hz is empty. Give a lower edge below the upper.",
			options->low_hz, options->high_hz);
	if (options->start >= study->seconds)
		return fail(error, ERANGE, "the recording ends at %g s. Start the traces earlier.",
			    study->seconds);
	return 0;
}

static void end_column(struct tour *tour)
{
	double *level = &tour->study->overview[tour->column];

	for (size_t i = 0; i < tour->study->channel_count; i++) {
		if (tour->channels[i].count)
			*level = fmax(*level,
				      sqrt(tour->channels[i].energy / tour->channels[i].count));
		tour->channels[i].energy = tour->channels[i].count = 0;
	}
}

static void end_second(struct tour *tour)
{
	for (size_t i = 0; i < tour->study->channel_count; i++) {
		double peak = tour->channels[i].peak;

		if (peak > 0)
			tour->channels[i].peaks[(size_t)clamp(20 * log10(peak) + PEAK_CLASS_OF_ONE,
							      0, PEAK_CLASSES - 1)]++;
		tour->channels[i].peak = 0;
	}
}

static void tour_sample(void *context, const struct sample *sample)
{
	struct tour *tour = context;
	size_t column =
		MIN(sample->time / tour->study->seconds * OVERVIEW_COLUMNS, OVERVIEW_COLUMNS - 1);
	struct toured_channel *channel = &tour->channels[sample->channel];
	double value = filter_sample(&channel->filter, &channel->state, sample);

	if (column != tour->column)
		end_column(tour);
	tour->column = column;
	if (sample->time >= tour->second + 1) {
		end_second(tour);
		tour->second = floor(sample->time);
	}
	channel->energy += value * value;
	channel->total_energy += value * value;
	channel->least = MIN(channel->least, value);
	channel->most = MAX(channel->most, value);
	channel->count++;
	channel->peak = MAX(channel->peak, fabs(value));
}

/* The peak that @share of a channel's seconds stay below. */
static double peak_quantile(const unsigned int *peaks, double share)
{
	double left = 0;
	size_t level = 0;

	for (size_t i = 0; i < PEAK_CLASSES; i++)
		left += share * peaks[i];
	while (level + 1 < PEAK_CLASSES && (left -= peaks[level]) > 0)
		level++;
	return pow(10, (level + 1.0 - PEAK_CLASS_OF_ONE) / 20);
}

/* The spectrum is known, and so is what the filter does to it. */
static double shown_median_hz(const struct survey *survey, const struct cascade *filter)
{
	struct density density = spectrum_average(survey->spectrum);
	_cleanup_(freep) double *power = new0(double, density.count);

	for (size_t i = 0; i < density.count; i++)
		power[i] = density.power[i] *
			   pow(cascade_gain(filter, survey->rate, i * density.bin_hz), 2);
	density.power = power;
	return density_median_hz(&density, 0, INFINITY);
}

/* EMG is scaled to the strongest muscle's contractions; EEG to its background, not its blinks. */
static int take_tour(struct study *study, struct error *error)
{
	_cleanup_(freep) struct tour *tour = new0(struct tour, 1);
	_cleanup_(excerpt_closep) struct excerpt *excerpt = NULL;
	unsigned int pooled[PEAK_CLASSES] = { 0 };
	int r = study_reopen(study, 0, 0, &excerpt, error);

	if (r < 0)
		return r;
	tour->study = study;
	for (size_t i = 0; i < OVERVIEW_COLUMNS; i++)
		study->overview[i] = NAN;
	for (size_t i = 0; i < study->channel_count; i++)
		tour->channels[i].filter = study_filter(study, i);
	r = excerpt_visit(excerpt, &(struct excerpt_visitor){ NULL, tour_sample, tour }, error);
	end_column(tour);
	end_second(tour);

	for (size_t i = 0; i < study->channel_count; i++) {
		study->muscles[i].rms =
			sqrt(tour->channels[i].total_energy / study->surveys[i].samples);
		study->muscles[i].peak_to_peak = tour->channels[i].most - tour->channels[i].least;
		study->muscles[i].median_hz =
			shown_median_hz(&study->surveys[i], &tour->channels[i].filter);
		study->typical_peak =
			MAX(study->typical_peak, peak_quantile(tour->channels[i].peaks, 0.95));
		for (size_t j = 0; j < PEAK_CLASSES; j++)
			pooled[j] += tour->channels[i].peaks[j];
	}
	if (study->is_eeg)
		study->typical_peak = 1.5 * peak_quantile(pooled, 0.6);
	return r;
}

static int copy_events(struct study *study, struct error *error)
{
	const struct annotation *events;
	size_t count;
	int r = recording_all_annotations(study->excerpt->recording, &events, &count, error);

	for (size_t i = 0; i < count && r >= 0; i++) {
		/* The padding of the file's last record is marked as a gap, but no signal was lost.
		 */
		if (events[i].kind == ANNOTATION_GAP && events[i].start > study->seconds - 1e-4)
			continue;
		study->detected_live |= events[i].kind == ANNOTATION_DETECTION;
		r = annotations_add(&study->events, events[i].start, events[i].duration,
				    events[i].text, error);
	}
	return r;
}

static void note_detection(struct detection_run *run, bool on, double time)
{
	struct error ignored; /* a list that is full is long enough for paper */

	annotations_follow(&run->study->events, &run->follower, on ? run->label : "", time,
			   &ignored);
}

static void detect_frame(void *context, const struct frame *frame)
{
	struct detection_run *run = context;

	if (frame->lost)
		note_detection(run, false,
			       (frame->index - frame->lost) / run->study->excerpt->format->rate);
	detectors_process(run->detectors, frame);
	note_detection(run, detectors_controls(run->detectors)->items[0].on,
		       (frame->index + 1) / run->study->excerpt->format->rate);
}

/* The channel with the clearest alpha, or with the most power where muscles have theirs. */
static int best_channel(const struct study *study)
{
	double most = 0;
	int best = -1;

	for (size_t i = 0; i < study->channel_count; i++) {
		struct density density = spectrum_average(study->surveys[i].spectrum);
		double merit = study->is_eeg ? study->findings[i].alpha.db :
					       density_power(&density, 65, 95);

		if (merit > most && study->findings[i].clipped < 0.01) {
			most = merit;
			best = i;
		}
	}
	return best;
}

/* A recording that a detector cannot take, as for its rate, is reported without detections. */
static int detect(struct study *study, struct error *error)
{
	_cleanup_(detectors_freep) struct detectors *detectors = NULL;
	_cleanup_(excerpt_closep) struct excerpt *excerpt = NULL;
	_cleanup_(freep) struct settings *settings = new0(struct settings, 1);
	struct model *const models[MAX_INPUTS] = { NULL };
	struct input_settings *input = &settings->inputs[0];
	struct detection_run run = { .study = study };
	int channel = best_channel(study), r;

	settings_init(settings);
	TEXT_COPY(input->detector, study->is_eeg ? "alpha" : "emg");
	snprintf(input->channels, sizeof(input->channels), "%d", channel + 1);
	if (channel < 0 ||
	    detectors_new(settings->inputs, models, study->excerpt->format, &detectors, error) < 0)
		return 0;
	r = study_reopen(study, 0, 0, &excerpt, error);
	if (r < 0)
		return r;
	TEXT_COPY(study->detector_channel, excerpt->format->channels[channel].label);
	TEXT_APPEND(run.label, "%s%s", annotation_prefix(ANNOTATION_DETECTION),
		    study->detector_channel);
	run.detectors = detectors;
	r = excerpt_visit(excerpt, &(struct excerpt_visitor){ detect_frame, NULL, &run }, error);
	note_detection(&run, false, study->seconds);
	return r;
}

static int survey(struct study *study, const char *path, struct error *error)
{
	const struct excerpt_options options = {
		.path = path,
		.reading = study->options.reading,
		.montage = study->options.montage,
		.progress = study->options.progress,
	};
	int r = excerpt_open(&options, &study->excerpt, error);

	if (r < 0)
		return r;
	if (recording_details(study->excerpt->recording)->is_pipe)
		return fail(
			error, ESPIPE,
			"%s: a report reads its recording more than once. Save it as a file first.",
			path);
	study->channel_count = study->excerpt->format->channel_count;
	r = survey_all(study->excerpt, study->surveys, error);
	if (r < 0)
		return r;
	study->seconds = study->excerpt->reached;
	for (size_t i = 0; i < study->channel_count; i++)
		study->findings[i] = survey_findings(&study->surveys[i]);
	study->mains_hz = survey_mains(study->surveys, study->channel_count);
	return 0;
}

int study_new(const char *path, const struct report_options *options, struct study **ret,
	      struct error *error)
{
	_cleanup_(study_freep) struct study *study = new0(struct study, 1);
	int r;

	study->options = *options;
	r = survey(study, path ?: GENERATOR_PREFIX, error);
	if (r >= 0)
		r = fill_in_options(study, error);
	if (r >= 0)
		r = take_tour(study, error);
	if (r >= 0)
		r = copy_events(study, error);
	if (r >= 0 && !study->detected_live)
		r = detect(study, error);
	if (r < 0)
		return r;
	annotations_sort(&study->events);
	*ret = TAKE_PTR(study);
	return 0;
}

void study_free(struct study *study)
{
	if (!study)
		return;
	for (size_t i = 0; i < study->channel_count; i++)
		survey_destroy(&study->surveys[i]);
	annotations_clear(&study->events);
	excerpt_close(study->excerpt);
	free(study);
}
