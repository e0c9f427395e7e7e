// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/eeg/front-end.h"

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

/* The eye channels are stored after the traces, and filtered alike so that they stay in step. */
struct eeg_front_end {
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

static int add_eyes(struct eeg_front_end *front_end, const struct front_end_request *request,
		    struct error *error)
{
	int r;

	if (!request->eye_channels || !request->eye_channels[0])
		return 0;
	r = montage_new(request->eye_channels, request->format, NULL, &front_end->eyes, error);
	if (r < 0)
		return fail_at(error, r, "EyeChannels");
	front_end->eye_count = montage_format(front_end->eyes)->channel_count;
	front_end->sources = *montage_sources(front_end->eyes);
	if (front_end->eye_count > LMS_MAX_REFERENCES)
		return fail(error, E2BIG, "EyeChannels names %zu channels. Name up to %d.",
			    front_end->eye_count, LMS_MAX_REFERENCES);
	return 0;
}

static int add_montage(struct eeg_front_end *front_end, const struct front_end_request *request,
		       const char *name, struct error *error)
{
	struct channel_set scalp = {};
	const struct channel_set *used;
	int r;

	for (size_t i = 0; i < request->channels->count; i++) {
		if (!channel_set_has(&front_end->sources, request->channels->index[i]))
			channel_set_add(&scalp, request->channels->index[i]);
	}
	if (!*name && request->usual_montage)
		name = request->usual_montage;
	r = montage_new(name, request->format, &scalp, &front_end->montage, error);
	if (r < 0)
		return r;
	front_end->count = montage_format(front_end->montage)->channel_count;
	if (front_end->count > EEG_MAX_TRACES)
		return fail(error, E2BIG, "%zu EEG channels are too many. Choose up to %d.",
			    front_end->count, EEG_MAX_TRACES);
	used = montage_sources(front_end->montage);
	for (size_t i = 0; i < used->count; i++)
		channel_set_add(&front_end->sources, used->index[i]);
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

int eeg_front_end_new(const struct front_end_request *request, struct eeg_front_end **ret,
		      struct error *error)
{
	_cleanup_(eeg_front_end_freep) struct eeg_front_end *front_end =
		new0(struct eeg_front_end, 1);
	_cleanup_(freep) char *montage = xstrdup(request->montage ?: "");
	double rate = request->format->rate, band[2] = { 0, 0 };
	int r = take_band(montage, rate, band, error);

	if (rate < EEG_LEAST_RATE)
		return fail(error, EINVAL,
			    "%g samples a second are too few for EEG. Use %d or more.", rate,
			    EEG_LEAST_RATE);
	if (r >= 0)
		r = add_eyes(front_end, request, error);
	if (r >= 0)
		r = add_montage(front_end, request, text_trim(montage), error);
	if (r < 0)
		return r;

	front_end->decimation = MAX(rate / SLOWEST_RATE, 1);
	front_end->rate = rate / front_end->decimation;
	design_filter(&front_end->filter, rate);
	for (size_t i = 0; band[1] > 0 && i < front_end->count + front_end->eye_count; i++)
		front_end->bands[i] = fir_new(front_end->rate, band[0], band[1]);
	for (size_t i = 0; i < front_end->count; i++)
		lms_init(&front_end->eye_removal[i], front_end->rate, front_end->eye_count);
	*ret = TAKE_PTR(front_end);
	return 0;
}

void eeg_front_end_free(struct eeg_front_end *front_end)
{
	if (!front_end)
		return;
	for (size_t i = 0; i < MAX_LINES; i++)
		fir_free(front_end->bands[i]);
	montage_free(front_end->montage);
	montage_free(front_end->eyes);
	free(front_end);
}

size_t eeg_front_end_count(const struct eeg_front_end *front_end)
{
	return front_end->count;
}

double eeg_front_end_rate(const struct eeg_front_end *front_end)
{
	return front_end->rate;
}

const struct channel_set *eeg_front_end_sources(const struct eeg_front_end *front_end)
{
	return &front_end->sources;
}

static void read_lines(struct eeg_front_end *front_end, const double *values)
{
	static const bool attached[MAX_CHANNELS];
	const struct frame frame = { .values = values, .lead_off = attached };

	memcpy(front_end->lines, montage_apply(front_end->montage, &frame)->values,
	       front_end->count * sizeof(double));
	if (front_end->eyes)
		memcpy(front_end->lines + front_end->count,
		       montage_apply(front_end->eyes, &frame)->values,
		       front_end->eye_count * sizeof(double));
}

void eeg_front_end_restart(struct eeg_front_end *front_end, const double *values)
{
	read_lines(front_end, values);
	for (size_t i = 0; i < front_end->count + front_end->eye_count; i++) {
		cascade_settle(&front_end->filter, &front_end->states[i], front_end->lines[i]);
		if (front_end->bands[i])
			fir_restart(front_end->bands[i]);
	}
	front_end->skipped = 0;
}

const double *eeg_front_end_process(struct eeg_front_end *front_end, const double *values)
{
	size_t total = front_end->count + front_end->eye_count;
	double *lines = front_end->lines;

	read_lines(front_end, values);
	for (size_t i = 0; i < total; i++)
		lines[i] = cascade_step(&front_end->filter, &front_end->states[i], lines[i]);
	if (++front_end->skipped < front_end->decimation)
		return NULL;
	front_end->skipped = 0;

	for (size_t i = 0; i < total && front_end->bands[i]; i++)
		lines[i] = fir_process(front_end->bands[i], lines[i]);
	for (size_t i = 0; i < front_end->count && front_end->eyes; i++)
		lines[i] =
			lms_process(&front_end->eye_removal[i], lines[i], lines + front_end->count);
	return lines;
}
