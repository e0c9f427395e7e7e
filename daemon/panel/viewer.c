// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/viewer.h"

#include <math.h>

#include "base/alloc.h"
#include "base/text.h"
#include "signal/biquad.h"
#include "signal/fir.h"
#include "signal/montage.h"
#include "signal/spectrum.h"

/* Each gives two points, its extremes, so that no spike falls between pixels. */
#define COLUMNS 600
#define MAX_SECONDS 30
#define LEAST_RATE 100
#define MOST_RATE 64000
#define NOTCH_WIDTH_HZ 3
/* The FIR's cost grows with the square of the rate, so it gives about this many values a second. */
#define FIR_OUTPUT_RATE 1000

static const struct band {
	const char *name;
	double low_hz, high_hz;
	double shown_hz; /* of the spectrum */
	bool linear_phase;
} bands[] = {
	{ "wide", 0.5, INFINITY, 500, false },
	{ "muscle", 20, 450, 500, false },
	{ "brain", 1, 70, 80, false },
	{ "rhythms", FIR_DEFAULT_LOW_HZ, FIR_DEFAULT_HIGH_HZ, 80, true },
};

struct trace {
	bool settled;
	struct cascade_state filter;
	struct fir *fir;
	double value;
	struct spectrum *spectrum;

	/* The column under way. */
	bool any, rising;
	double least, most;
	json_object *points;
};

struct viewer {
	struct stream_format source;
	const char *montage_name;
	struct montage *montage;
	const struct band *band;
	struct cascade filter;
	uint64_t origin, page_frames, column_frames, column, fir_stride;
	size_t count;
	struct trace traces[MAX_CHANNELS];
};

static struct montage *try_montage(const char *name, const struct stream_format *format)
{
	struct montage *montage = NULL;
	struct error error;

	montage_new(name, format, NULL, &montage, &error);
	return montage;
}

/* A choice made for other electrodes gives way to the plain one; "format" tells the page. */
static void choose_montage(struct viewer *viewer, const char *wanted)
{
	for (const char *const *name = montage_names; *name && !viewer->montage; name++) {
		if (streq(*name, wanted))
			viewer->montage =
				try_montage(viewer->montage_name = *name, &viewer->source);
	}
	if (!viewer->montage)
		viewer->montage =
			try_montage(viewer->montage_name = montage_names[0], &viewer->source);
}

static int choose_filter(struct viewer *viewer, const struct request *request, struct error *error)
{
	double rate = viewer->source.rate, hum_hz;
	int r = request_number(request, "hum", 0, 60, &hum_hz, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < ARRAY_SIZE(bands); i++) {
		if (streq(bands[i].name, request_text(request, "filter")))
			viewer->band = &bands[i];
	}
	if (!viewer->band)
		return fail(error, EINVAL, "\"filter\" must be wide, muscle, brain or rhythms.");

	if (!viewer->band->linear_phase) {
		cascade_add_high_pass(&viewer->filter, rate, viewer->band->low_hz, 2);
		cascade_add_low_pass(&viewer->filter, rate, viewer->band->high_hz, 4);
	}
	if (hum_hz > NOTCH_WIDTH_HZ && hum_hz < rate / 2)
		cascade_add(&viewer->filter, biquad_notch(rate, hum_hz, NOTCH_WIDTH_HZ));
	return 0;
}

int viewer_new(const struct request *request, const struct stream_format *format, double start,
	       struct viewer **ret, struct error *error)
{
	_cleanup_(viewer_freep) struct viewer *viewer = new0(struct viewer, 1);
	double rate = format->rate, seconds;
	int r;

	if (rate < LEAST_RATE || rate > MOST_RATE || format->channel_count == 0)
		return fail(error, EINVAL, "The panel draws signals sampled at %d to %d Hz.",
			    LEAST_RATE, MOST_RATE);
	viewer->source = *format;
	r = request_number(request, "seconds", 1, MAX_SECONDS, &seconds, error);
	if (r >= 0)
		r = choose_filter(viewer, request, error);
	if (r < 0)
		return r;
	choose_montage(viewer, request_text(request, "montage"));

	viewer->count = montage_format(viewer->montage)->channel_count;
	for (struct trace *trace = viewer->traces; trace < viewer->traces + viewer->count;
	     trace++) {
		if (viewer->band->linear_phase)
			trace->fir = fir_new(rate, viewer->band->low_hz, viewer->band->high_hz);
		trace->spectrum = spectrum_new(rate, lround(rate), lround(rate / 4), SPECTRUM_HANN);
		trace->points = json_object_new_array();
	}
	/* Taking out the FIR's delay keeps marks over what they mark. */
	viewer->origin = llround(start * rate);
	if (viewer->band->linear_phase)
		viewer->origin += fir_delay(viewer->traces[0].fir);
	viewer->page_frames = llround(seconds * rate);
	viewer->column_frames = MAX(viewer->page_frames / COLUMNS, 2);
	viewer->fir_stride = MAX(rate / FIR_OUTPUT_RATE, 1);
	*ret = TAKE_PTR(viewer);
	return 0;
}

void viewer_free(struct viewer *viewer)
{
	if (!viewer)
		return;
	for (size_t i = 0; i < viewer->count; i++) {
		fir_free(viewer->traces[i].fir);
		spectrum_free(viewer->traces[i].spectrum);
		json_object_put(viewer->traces[i].points);
	}
	montage_free(viewer->montage);
	free(viewer);
}

uint64_t viewer_page_end(const struct viewer *viewer)
{
	return viewer->origin + viewer->page_frames + viewer->column_frames;
}

static void end_column(struct trace *trace)
{
	double first = trace->rising ? trace->least : trace->most;
	double second = trace->rising ? trace->most : trace->least;

	json_object_array_add(trace->points, trace->any ? json_new_number(first, 4) : NULL);
	json_object_array_add(trace->points, trace->any ? json_new_number(second, 4) : NULL);
	trace->any = false;
}

static void move_to_column(struct viewer *viewer, uint64_t column)
{
	uint64_t screenful = viewer->page_frames / viewer->column_frames + 1;

	/* No gap needs more than that. */
	for (uint64_t left = MIN(column - viewer->column, screenful); left > 0; left--) {
		for (size_t i = 0; i < viewer->count; i++)
			end_column(&viewer->traces[i]);
	}
	viewer->column = column;
}

static void filter_sample(const struct viewer *viewer, struct trace *trace, uint64_t index,
			  double sample)
{
	bool first = !trace->settled;

	if (first) {
		cascade_settle(&viewer->filter, &trace->filter, sample);
		spectrum_interrupt(trace->spectrum);
		trace->settled = true;
	}
	sample = cascade_step(&viewer->filter, &trace->filter, sample);
	if (!trace->fir) {
		trace->value = sample;
		return;
	}
	if (first)
		fir_restart(trace->fir);
	fir_push(trace->fir, sample);
	if (first || index % viewer->fir_stride == 0)
		trace->value = fir_output(trace->fir);
}

static void keep_value(struct trace *trace)
{
	if (!trace->any || trace->value < trace->least) {
		trace->least = trace->value;
		trace->rising = false;
	}
	if (!trace->any || trace->value > trace->most) {
		trace->most = trace->value;
		trace->rising = true;
	}
	trace->any = true;
	spectrum_add(trace->spectrum, trace->value);
}

void viewer_add(struct viewer *viewer, const struct frame *frame)
{
	bool shown = frame->index >= viewer->origin;

	frame = montage_apply(viewer->montage, frame);
	if (shown)
		move_to_column(viewer, (frame->index - viewer->origin) / viewer->column_frames);

	for (size_t i = 0; i < viewer->count; i++) {
		struct trace *trace = &viewer->traces[i];
		bool usable = !frame->lead_off[i] && isfinite(frame->values[i]);

		if (frame->lost || !usable)
			trace->settled = false;
		if (usable)
			filter_sample(viewer, trace, frame->index, frame->values[i]);
		if (usable && shown)
			keep_value(trace);
	}
}

void viewer_describe(const struct viewer *viewer, json_object *to)
{
	const struct stream_format *shown = montage_format(viewer->montage);
	json_object *format = json_add_object(to, "format");
	json_object *labels = json_add_array(format, "labels");
	json_object *montages = json_add_array(format, "montages");

	for (size_t i = 0; i < viewer->count; i++)
		json_object_array_add(labels, json_object_new_string(shown->channels[i].label));
	for (const char *const *name = montage_names; *name; name++) {
		_cleanup_(montage_freep) struct montage *fitting =
			try_montage(*name, &viewer->source);

		if (fitting)
			json_object_array_add(montages, json_object_new_string(*name));
	}
	json_set_text(format, "montage", viewer->montage_name);
	json_set_number(format, "point_seconds", viewer->column_frames / shown->rate / 2);
}

void viewer_take_points(struct viewer *viewer, json_object *to)
{
	json_object *points = json_add_array(to, "points");

	for (size_t i = 0; i < viewer->count; i++) {
		json_object_array_add(points, viewer->traces[i].points);
		viewer->traces[i].points = json_object_new_array();
	}
}

void viewer_take_spectrum(struct viewer *viewer, size_t least_windows, json_object *to)
{
	json_object *spectrum, *densities, *peaks;
	size_t windows = 0;

	for (size_t i = 0; i < viewer->count; i++)
		windows = MAX(windows, spectrum_windows(viewer->traces[i].spectrum));
	if (windows < least_windows)
		return;

	spectrum = json_add_object(to, "spectrum");
	densities = json_add_array(spectrum, "densities");
	peaks = json_add_array(spectrum, "peaks_hz");
	for (size_t i = 0; i < viewer->count; i++) {
		struct density density = spectrum_average(viewer->traces[i].spectrum);
		double top_hz = viewer->band->shown_hz;
		json_object *bins = json_add_array(densities, NULL);

		for (size_t bin = 0; bin < density.count && bin * density.bin_hz <= top_hz; bin++)
			json_object_array_add(bins, json_new_number(density.power[bin], 3));
		json_object_array_add(peaks,
				      json_new_number(density_peak_hz(&density, 2, top_hz), 3));
		json_set_number(spectrum, "step_hz", density.bin_hz);
		spectrum_reset(viewer->traces[i].spectrum);
	}
}
