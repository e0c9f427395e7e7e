// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/signal-plot.h"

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

struct signal_plot {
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

/* A montage that these channels do not allow falls back to none; "format" tells the page. */
static void choose_montage(struct signal_plot *plot, const char *wanted)
{
	for (const char *const *name = montage_names; *name && !plot->montage; name++) {
		if (streq(*name, wanted))
			plot->montage = try_montage(plot->montage_name = *name, &plot->source);
	}
	if (!plot->montage)
		plot->montage = try_montage(plot->montage_name = montage_names[0], &plot->source);
}

static int choose_filter(struct signal_plot *plot, const struct request *request,
			 struct error *error)
{
	double rate = plot->source.rate, hum_hz;
	int r = request_number(request, "hum", 0, 60, &hum_hz, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < ARRAY_SIZE(bands); i++) {
		if (streq(bands[i].name, request_text(request, "filter")))
			plot->band = &bands[i];
	}
	if (!plot->band)
		return fail(error, EINVAL, "\"filter\" must be wide, muscle, brain or rhythms.");

	if (!plot->band->linear_phase) {
		cascade_add_high_pass(&plot->filter, rate, plot->band->low_hz, 2);
		cascade_add_low_pass(&plot->filter, rate, plot->band->high_hz, 4);
	}
	if (hum_hz > NOTCH_WIDTH_HZ && hum_hz < rate / 2)
		cascade_add(&plot->filter, biquad_notch(rate, hum_hz, NOTCH_WIDTH_HZ));
	return 0;
}

int signal_plot_new(const struct request *request, const struct stream_format *format, double start,
		    struct signal_plot **ret, struct error *error)
{
	_cleanup_(signal_plot_freep) struct signal_plot *plot = new0(struct signal_plot, 1);
	double rate = format->rate, seconds;
	int r;

	if (rate < LEAST_RATE || rate > MOST_RATE || format->channel_count == 0)
		return fail(error, EINVAL, "The panel draws signals sampled at %d to %d Hz.",
			    LEAST_RATE, MOST_RATE);
	plot->source = *format;
	r = request_number(request, "seconds", 1, MAX_SECONDS, &seconds, error);
	if (r >= 0)
		r = choose_filter(plot, request, error);
	if (r < 0)
		return r;
	choose_montage(plot, request_text(request, "montage"));

	plot->count = montage_format(plot->montage)->channel_count;
	for (struct trace *trace = plot->traces; trace < plot->traces + plot->count; trace++) {
		if (plot->band->linear_phase)
			trace->fir = fir_new(rate, plot->band->low_hz, plot->band->high_hz);
		trace->spectrum = spectrum_new(rate, lround(rate), lround(rate / 4), SPECTRUM_HANN);
		trace->points = json_object_new_array();
	}
	/* Taking out the FIR's delay keeps marks over what they mark. */
	plot->origin = llround(start * rate);
	if (plot->band->linear_phase)
		plot->origin += fir_delay(plot->traces[0].fir);
	plot->page_frames = llround(seconds * rate);
	plot->column_frames = MAX(plot->page_frames / COLUMNS, 2);
	plot->fir_stride = MAX(rate / FIR_OUTPUT_RATE, 1);
	*ret = TAKE_PTR(plot);
	return 0;
}

void signal_plot_free(struct signal_plot *plot)
{
	if (!plot)
		return;
	for (size_t i = 0; i < plot->count; i++) {
		fir_free(plot->traces[i].fir);
		spectrum_free(plot->traces[i].spectrum);
		json_object_put(plot->traces[i].points);
	}
	montage_free(plot->montage);
	free(plot);
}

uint64_t signal_plot_page_end(const struct signal_plot *plot)
{
	return plot->origin + plot->page_frames + plot->column_frames;
}

static void end_column(struct trace *trace)
{
	double first = trace->rising ? trace->least : trace->most;
	double second = trace->rising ? trace->most : trace->least;

	json_object_array_add(trace->points, trace->any ? json_new_number(first, 4) : NULL);
	json_object_array_add(trace->points, trace->any ? json_new_number(second, 4) : NULL);
	trace->any = false;
}

static void move_to_column(struct signal_plot *plot, uint64_t column)
{
	uint64_t screenful = plot->page_frames / plot->column_frames + 1;

	/* No gap needs more than that. */
	for (uint64_t left = MIN(column - plot->column, screenful); left > 0; left--) {
		for (size_t i = 0; i < plot->count; i++)
			end_column(&plot->traces[i]);
	}
	plot->column = column;
}

static void filter_sample(const struct signal_plot *plot, struct trace *trace, uint64_t index,
			  double sample)
{
	bool first = !trace->settled;

	if (first) {
		cascade_settle(&plot->filter, &trace->filter, sample);
		spectrum_interrupt(trace->spectrum);
		trace->settled = true;
	}
	sample = cascade_step(&plot->filter, &trace->filter, sample);
	if (!trace->fir) {
		trace->value = sample;
		return;
	}
	if (first)
		fir_restart(trace->fir);
	fir_push(trace->fir, sample);
	if (first || index % plot->fir_stride == 0)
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

void signal_plot_add(struct signal_plot *plot, const struct frame *frame)
{
	bool shown = frame->index >= plot->origin;

	frame = montage_apply(plot->montage, frame);
	if (shown)
		move_to_column(plot, (frame->index - plot->origin) / plot->column_frames);

	for (size_t i = 0; i < plot->count; i++) {
		struct trace *trace = &plot->traces[i];
		bool usable = !frame->lead_off[i] && isfinite(frame->values[i]);

		if (frame->lost || !usable)
			trace->settled = false;
		if (usable)
			filter_sample(plot, trace, frame->index, frame->values[i]);
		if (usable && shown)
			keep_value(trace);
	}
}

void signal_plot_describe(const struct signal_plot *plot, json_object *to)
{
	const struct stream_format *shown = montage_format(plot->montage);
	json_object *format = json_add_object(to, "format");
	json_object *labels = json_add_array(format, "labels");
	json_object *montages = json_add_array(format, "montages");

	for (size_t i = 0; i < plot->count; i++)
		json_object_array_add(labels, json_object_new_string(shown->channels[i].label));
	for (const char *const *name = montage_names; *name; name++) {
		_cleanup_(montage_freep) struct montage *fitting =
			try_montage(*name, &plot->source);

		if (fitting)
			json_object_array_add(montages, json_object_new_string(*name));
	}
	json_set_text(format, "montage", plot->montage_name);
	json_set_number(format, "point_seconds", plot->column_frames / shown->rate / 2);
}

void signal_plot_take_points(struct signal_plot *plot, json_object *to)
{
	json_object *points = json_add_array(to, "points");

	for (size_t i = 0; i < plot->count; i++) {
		json_object_array_add(points, plot->traces[i].points);
		plot->traces[i].points = json_object_new_array();
	}
}

void signal_plot_take_spectrum(struct signal_plot *plot, size_t least_windows, json_object *to)
{
	json_object *spectrum, *densities, *peaks;
	size_t windows = 0;

	for (size_t i = 0; i < plot->count; i++)
		windows = MAX(windows, spectrum_windows(plot->traces[i].spectrum));
	if (windows < least_windows)
		return;

	spectrum = json_add_object(to, "spectrum");
	densities = json_add_array(spectrum, "densities");
	peaks = json_add_array(spectrum, "peaks_hz");
	for (size_t i = 0; i < plot->count; i++) {
		struct density density = spectrum_average(plot->traces[i].spectrum);
		double top_hz = plot->band->shown_hz;
		json_object *bins = json_add_array(densities, NULL);

		for (size_t bin = 0; bin < density.count && bin * density.bin_hz <= top_hz; bin++)
			json_object_array_add(bins, json_new_number(density.power[bin], 3));
		json_object_array_add(peaks,
				      json_new_number(density_peak_hz(&density, 2, top_hz), 3));
		json_set_number(spectrum, "step_hz", density.bin_hz);
		spectrum_reset(plot->traces[i].spectrum);
	}
}
