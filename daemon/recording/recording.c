// SPDX-License-Identifier: GPL-2.0-or-later
#include "recording/recording.h"

#include <fcntl.h>
#include <math.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/text.h"
#include "recording/edf-header.h"
#include "signal/montage.h"

struct recording {
	char *path;
	struct recording_options options;
	struct reader *reader;
	struct stream_format format;
	double gains[MAX_CHANNELS], file_values[MAX_CHANNELS], values[MAX_CHANNELS];
	bool lead_off[MAX_CHANNELS];
	uint64_t next_index, skip_until, gap_until;

	bool annotated;
	struct annotations all;
	struct annotation *marks; /* shares its texts with @all */
	size_t mark_count;
	size_t next_fault; /* in @all */
};

/* Clinical files write O1 as "EEG O1", "O1-REF" or both. */
static bool names_electrode(const struct channel_format *channel, const char *name)
{
	struct stream_format alone = { .channel_count = 1, .channels = { *channel } };

	return montage_find_electrode(&alone, name) >= 0;
}

static int find_signal(const struct recording_details *details, const char *name,
		       struct error *error)
{
	char labels[300] = "";
	int electrode = -1;
	double number;

	for (size_t i = 0; i < details->signal_count; i++) {
		const char *label = details->signals[i].format.label;

		if (strcaseeq(label, name))
			return i;
		if (electrode < 0 && names_electrode(&details->signals[i].format, name))
			electrode = i;
		TEXT_APPEND(labels, "%s%zu %s", i ? ", " : "", i + 1, label);
	}
	if (electrode >= 0)
		return electrode;
	if (text_to_number(name, &number) && number == floor(number) && number >= 1 &&
	    number <= details->signal_count)
		return number - 1;
	return fail(error, ENOENT, "there is no channel \"%s\". Give a label or number from: %s.",
		    name, labels);
}

static int choose_named(struct recording_details *details, const char *names, struct error *error)
{
	struct channel_set *chosen = &details->chosen;
	char name[2 * LABEL_SIZE];

	while (text_next_item(&names, name, sizeof(name))) {
		int signal = find_signal(details, name, error);

		if (signal < 0)
			return signal;
		for (size_t i = 0; i < chosen->count; i++) {
			if (chosen->index[i] == (size_t)signal)
				return fail(error, EINVAL, "\"%s\" is named twice. Name it once.",
					    name);
		}
		if (chosen->count == MAX_CHANNELS)
			return fail(error, E2BIG, "too many channels. Name at most %d.",
				    MAX_CHANNELS);
		chosen->index[chosen->count++] = signal;
	}
	return 0;
}

static void choose_by_unit(struct reader *reader, const char *unit)
{
	struct recording_details *details = &reader->details;

	for (size_t i = 0; i < details->signal_count; i++) {
		const struct recording_signal *signal = &details->signals[i];

		if (signal->auxiliary || (unit && !streq(signal->format.unit, unit)))
			continue;
		if (details->chosen.count == MAX_CHANNELS) {
			reader_warn(reader,
				    "only the first %d channels are read. Name others with "
				    "--channels.",
				    MAX_CHANNELS);
			return;
		}
		details->chosen.index[details->chosen.count++] = i;
	}
}

static int choose_signals(struct reader *reader, struct error *error)
{
	const char *const preferred_units[] = { "uV", "", NULL };
	struct recording_details *details = &reader->details;
	int r = choose_named(details, reader->options->channels ?: "", error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < ARRAY_SIZE(preferred_units) && !details->chosen.count; i++)
		choose_by_unit(reader, preferred_units[i]);
	if (!details->chosen.count)
		return fail(
			error, EINVAL,
			"it has no channel that looks like a signal. Name one with --channels.");
	return 0;
}

static void build_format(struct recording *recording)
{
	struct reader *reader = recording->reader;
	const struct channel_set *chosen = &reader->details.chosen;
	const char *unitless = NULL;

	for (size_t i = 0; i < chosen->count; i++) {
		struct recording_signal *signal = &reader->details.signals[chosen->index[i]];

		if (!signal->format.unit[0] && !signal->auxiliary) {
			signal_set_unit(signal, recording->options.unit ?: "uV");
			unitless = unitless ?: signal->format.label;
		}
		recording->format.channels[i] = signal->format;
		recording->gains[i] = signal->gain;
		reader->rate = MAX(reader->rate, signal->rate);
	}
	recording->format.channel_count = chosen->count;
	recording->format.rate = reader->rate;
	if (!unitless && recording->options.unit)
		reader_warn(reader, "it states its own units, so --unit is not used.");
	if (unitless && !recording->options.unit)
		reader_warn(reader,
			    "no unit is stated for \"%s\", so it is read as uV. Give --unit uV, mV "
			    "or V.",
			    unitless);
}

static int load_annotations(struct recording *recording, struct error *error)
{
	struct annotations *all = &recording->all;
	int r;

	if (recording->annotated && !recording->reader->details.is_pipe)
		return 0;
	annotations_clear(all);
	free(TAKE_PTR(recording->marks));
	recording->mark_count = 0;
	r = recording->reader->operations->annotate(recording->reader, all, error);
	if (r < 0) {
		annotations_clear(all);
		return r;
	}
	annotations_sort(all);
	recording->marks = new0(struct annotation, all->count + 1);
	for (size_t i = 0; i < all->count; i++) {
		if (all->items[i].kind == ANNOTATION_MARK)
			recording->marks[recording->mark_count++] = all->items[i];
	}
	recording->annotated = true;
	return 0;
}

static int check_options(const struct recording_options *options, struct error *error)
{
	if (options->unit && !microvolts_in(options->unit))
		return fail(error, EINVAL, "\"%s\" is no unit of voltage. Give --unit uV, mV or V.",
			    options->unit);
	if (options->rate && !(options->rate >= 1 && options->rate <= RECORDING_MAX_RATE))
		return fail(error, EINVAL, "%g is no sample rate. Give --rate from 1 to %.0f.",
			    options->rate, RECORDING_MAX_RATE);
	return 0;
}

/* False for a pipe: looking at its first bytes would use them up. */
static bool is_edf_file(const char *path)
{
	_cleanup_(closep) int fd = -1;
	char start[EDF_BLOCK];
	struct stat status;
	ssize_t size;

	if (stat(path, &status) < 0 || !S_ISREG(status.st_mode))
		return false;
	fd = open(path, O_RDONLY | O_CLOEXEC);
	size = read(fd, start, sizeof(start));
	return text_ends_with(path, ".edf") || text_ends_with(path, ".bdf") ||
	       edf_is_header(start, MAX(size, 0));
}

static int open_reader(struct recording *recording, struct error *error)
{
	const char *path = streq(recording->path, "-") ? "/dev/stdin" : recording->path;

	if (text_after(path, GENERATOR_PREFIX))
		return simulated_open(path, &recording->options, &recording->reader, error);
	if (is_edf_file(path))
		return edf_open(path, &recording->options, &recording->reader, error);
	return rows_open(path, &recording->options, &recording->reader, error);
}

/* Loads the gaps and detached leads. A gap at the end is padding, so it shortens the length. */
static void load_recorder_faults(struct recording *recording)
{
	struct recording_details *details = &recording->reader->details;
	struct error error;

	if (load_annotations(recording, &error) < 0)
		reader_warn(recording->reader, "its annotations cannot be read, so gaps and "
					       "detached leads are not marked.");
	for (size_t i = recording->all.count; i-- > 0;) {
		const struct annotation *gap = &recording->all.items[i];

		if (gap->kind == ANNOTATION_GAP &&
		    gap->start + gap->duration > details->seconds - 0.5 / recording->format.rate)
			details->seconds = clamp(gap->start, 0, details->seconds);
	}
}

int recording_open(const char *path, const struct recording_options *options,
		   struct recording **ret, struct error *error)
{
	_cleanup_(recording_closep) struct recording *recording = new0(struct recording, 1);
	struct reader *reader;
	int r;

	recording->path = xstrdup(path ?: GENERATOR_PREFIX);
	if (options)
		recording->options = *options;
	r = check_options(&recording->options, error);
	if (r >= 0)
		r = open_reader(recording, error);
	if (r < 0)
		return r;

	reader = recording->reader;
	r = choose_signals(reader, error);
	if (r < 0)
		return fail_at(error, r, "%s", recording->path);
	build_format(recording);
	/* These strings are the caller's, and may not outlive this call. */
	recording->options.channels = recording->options.unit = NULL;
	if (reader->operations->start)
		reader->operations->start(reader);
	if (reader->from_recorder)
		load_recorder_faults(recording);
	*ret = TAKE_PTR(recording);
	return 0;
}

void recording_close(struct recording *recording)
{
	if (!recording)
		return;
	reader_close(recording->reader);
	annotations_clear(&recording->all);
	free(recording->marks);
	free(recording->path);
	free(recording);
}

const struct stream_format *recording_format(const struct recording *recording)
{
	return &recording->format;
}

const struct recording_details *recording_details(const struct recording *recording)
{
	return &recording->reader->details;
}

static uint64_t index_at(const struct recording *recording, double seconds)
{
	return clamp(seconds * recording->format.rate + 0.5, 0, 0x1p62);
}

/* Applies the recorder's annotations of gaps and detached leads, up to frame @index. */
static void apply_gaps_and_leads(struct recording *recording, uint64_t index)
{
	for (; recording->next_fault < recording->all.count; recording->next_fault++) {
		const struct annotation *fault = &recording->all.items[recording->next_fault];

		if (index_at(recording, fault->start) > index)
			return;
		if (fault->kind == ANNOTATION_GAP)
			recording->gap_until = index_at(recording, fault->start + fault->duration);
		if (fault->kind != ANNOTATION_LEAD_OFF && fault->kind != ANNOTATION_LEAD_ON)
			continue;
		for (size_t i = 0; i < recording->format.channel_count; i++) {
			if (streq(recording->format.channels[i].label, annotation_subject(fault)))
				recording->lead_off[i] = fault->kind == ANNOTATION_LEAD_OFF;
		}
	}
}

int recording_read(struct recording *recording, struct frame *frame, struct error *error)
{
	struct reader *reader = recording->reader;
	uint64_t index;

	do {
		int r = reader->operations->read(reader, recording->file_values, &index, error);

		if (r <= 0)
			return r;
		if (reader->from_recorder)
			apply_gaps_and_leads(recording, index);
	} while (index < recording->skip_until || index < recording->gap_until);

	for (size_t i = 0; i < recording->format.channel_count; i++) {
		bool missing = isnan(recording->file_values[i]);

		if (!missing)
			recording->values[i] = recording->file_values[i] * recording->gains[i];
		if (!reader->from_recorder)
			recording->lead_off[i] = missing;
	}
	*frame = (struct frame){
		.index = index,
		.lost = MIN(index - recording->next_index, UINT32_MAX),
		.values = recording->values,
		.lead_off = recording->lead_off,
	};
	recording->next_index = index + 1;
	return 1;
}

void recording_skip_to(struct recording *recording, double seconds)
{
	uint64_t index = index_at(recording, seconds);

	if (index <= recording->next_index)
		return;
	recording->next_index = recording->skip_until = index;
	if (recording->reader->operations->skip)
		recording->reader->operations->skip(recording->reader, index);
}

double recording_progress(const struct recording *recording)
{
	return recording->reader->operations->progress(recording->reader);
}

int recording_annotations(struct recording *recording, const struct annotation **ret, size_t *count,
			  struct error *error)
{
	int r = load_annotations(recording, error);

	*ret = recording->marks;
	*count = recording->mark_count;
	return r;
}

int recording_all_annotations(struct recording *recording, const struct annotation **ret,
			      size_t *count, struct error *error)
{
	int r = load_annotations(recording, error);

	*ret = recording->all.items;
	*count = recording->all.count;
	return r;
}
