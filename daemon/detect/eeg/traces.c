// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/eeg/traces.h"

#include "base/alloc.h"
#include "base/text.h"
#include "signal/biquad.h"
#include "signal/fir.h"
#include "signal/lms.h"
#include "signal/montage.h"

#define SLOWEST_RATE 120
#define LOW_HZ 0.2
#define HIGH_HZ 40
#define NOTCH_WIDTH_HZ 6
#define MAX_LINES (EEG_MAX_TRACES + LMS_MAX_REFERENCES)

/* The eyes' lines follow the traces, and are filtered alike so that they stay in step. */
struct traces {
	struct montage *montage, *eyes;
	struct channel_set sources;
	size_t count, eye_count;
	double rate;
	unsigned int decimation, skipped;

	struct cascade filter;
	struct cascade_state states[MAX_LINES];
	struct fir *bands[MAX_LINES];
	struct lms eye_removal[EEG_MAX_TRACES];
	double lines[MAX_LINES];
};

/* Cuts a last item such as "4-59 Hz" off @montage. @band stays as it is if there is none. */
static int take_band(char *montage, double rate, double band[2], struct error *error)
{
	char *comma = strrchr(montage, ','), *item = text_trim(comma ? comma + 1 : montage);
	char *unit = item + MAX(strlen(item), 2) - 2, *dash = strchr(item, '-');

	if (!strcaseeq(unit, "Hz"))
		return 0;
	*unit = '\0';
	if (dash)
		*dash = '\0';
	if (!dash || !text_to_number(text_trim(item), &band[0]) ||
	    !text_to_number(text_trim(dash + 1), &band[1]) || band[1] <= band[0] ||
	    band[0] >= MIN(HIGH_HZ, rate / 2))
		return fail(
			error, EINVAL,
			"the montage's band cannot be used. Write it as in \"average, 4-59 Hz\", "
			"starting below %d Hz.",
			HIGH_HZ);
	*(comma ?: montage) = '\0';
	return 0;
}

static int add_eyes(struct traces *traces, const struct traces_request *request,
		    struct error *error)
{
	int r;

	if (!request->eye_channels || !request->eye_channels[0])
		return 0;
	r = montage_new(request->eye_channels, request->format, NULL, &traces->eyes, error);
	if (r < 0)
		return fail_at(error, r, "EyeChannels");
	traces->eye_count = montage_format(traces->eyes)->channel_count;
	traces->sources = *montage_sources(traces->eyes);
	if (traces->eye_count > LMS_MAX_REFERENCES)
		return fail(error, E2BIG, "EyeChannels names %zu channels. Name up to %d.",
			    traces->eye_count, LMS_MAX_REFERENCES);
	return 0;
}

static int add_montage(struct traces *traces, const struct traces_request *request,
		       const char *name, struct error *error)
{
	struct channel_set scalp = {};
	const struct channel_set *used;
	int r;

	for (size_t i = 0; i < request->channels->count; i++) {
		if (!channel_set_has(&traces->sources, request->channels->index[i]))
			channel_set_add(&scalp, request->channels->index[i]);
	}
	if (!*name && request->usual_montage)
		name = request->usual_montage;
	r = montage_new(name, request->format, &scalp, &traces->montage, error);
	if (r < 0)
		return r;
	traces->count = montage_format(traces->montage)->channel_count;
	if (traces->count > EEG_MAX_TRACES)
		return fail(error, E2BIG, "%zu EEG channels are too many. Choose up to %d.",
			    traces->count, EEG_MAX_TRACES);
	used = montage_sources(traces->montage);
	for (size_t i = 0; i < used->count; i++)
		channel_set_add(&traces->sources, used->index[i]);
	return 0;
}

static void design_filter(struct cascade *filter, double rate)
{
	/* The low-pass does least against 50 Hz, so that has two notches. */
	static const double mains[] = { 49.5, 50.5, 60 };

	cascade_add(filter, biquad_high_pass(rate, LOW_HZ, 0.5));
	cascade_add_low_pass(filter, rate, HIGH_HZ, 8);
	for (size_t i = 0; i < ARRAY_SIZE(mains); i++) {
		if (mains[i] + NOTCH_WIDTH_HZ / 2.0 < rate / 2)
			cascade_add(filter, biquad_notch(rate, mains[i], NOTCH_WIDTH_HZ));
	}
}

int traces_new(const struct traces_request *request, struct traces **ret, struct error *error)
{
	_cleanup_(traces_freep) struct traces *traces = new0(struct traces, 1);
	_cleanup_(freep) char *montage = xstrdup(request->montage ?: "");
	double rate = request->format->rate, band[2] = { 0, 0 };
	int r = take_band(montage, rate, band, error);

	if (rate < EEG_LEAST_RATE)
		return fail(error, EINVAL,
			    "%g samples a second are too few for EEG. Use %d or more.", rate,
			    EEG_LEAST_RATE);
	if (r >= 0)
		r = add_eyes(traces, request, error);
	if (r >= 0)
		r = add_montage(traces, request, text_trim(montage), error);
	if (r < 0)
		return r;

	traces->decimation = MAX(rate / SLOWEST_RATE, 1);
	traces->rate = rate / traces->decimation;
	design_filter(&traces->filter, rate);
	for (size_t i = 0; band[1] > 0 && i < traces->count + traces->eye_count; i++)
		traces->bands[i] = fir_new(traces->rate, band[0], band[1]);
	for (size_t i = 0; i < traces->count; i++)
		lms_init(&traces->eye_removal[i], traces->rate, traces->eye_count);
	*ret = TAKE_PTR(traces);
	return 0;
}

void traces_free(struct traces *traces)
{
	if (!traces)
		return;
	for (size_t i = 0; i < MAX_LINES; i++)
		fir_free(traces->bands[i]);
	montage_free(traces->montage);
	montage_free(traces->eyes);
	free(traces);
}

size_t traces_count(const struct traces *traces)
{
	return traces->count;
}

double traces_rate(const struct traces *traces)
{
	return traces->rate;
}

const struct channel_set *traces_sources(const struct traces *traces)
{
	return &traces->sources;
}

static void read_lines(struct traces *traces, const double *values)
{
	static const bool attached[MAX_CHANNELS];
	const struct frame frame = { .values = values, .lead_off = attached };

	memcpy(traces->lines, montage_apply(traces->montage, &frame)->values,
	       traces->count * sizeof(double));
	if (traces->eyes)
		memcpy(traces->lines + traces->count, montage_apply(traces->eyes, &frame)->values,
		       traces->eye_count * sizeof(double));
}

void traces_restart(struct traces *traces, const double *values)
{
	read_lines(traces, values);
	for (size_t i = 0; i < traces->count + traces->eye_count; i++) {
		cascade_settle(&traces->filter, &traces->states[i], traces->lines[i]);
		if (traces->bands[i])
			fir_restart(traces->bands[i]);
	}
	traces->skipped = 0;
}

const double *traces_process(struct traces *traces, const double *values)
{
	size_t total = traces->count + traces->eye_count;
	double *lines = traces->lines;

	read_lines(traces, values);
	for (size_t i = 0; i < total; i++)
		lines[i] = cascade_step(&traces->filter, &traces->states[i], lines[i]);
	if (++traces->skipped < traces->decimation)
		return NULL;
	traces->skipped = 0;

	for (size_t i = 0; i < total && traces->bands[i]; i++)
		lines[i] = fir_process(traces->bands[i], lines[i]);
	for (size_t i = 0; i < traces->count && traces->eyes; i++)
		lines[i] = lms_process(&traces->eye_removal[i], lines[i], lines + traces->count);
	return lines;
}
