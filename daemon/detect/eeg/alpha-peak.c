// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The default alpha switch. Each trace's spectrum is divided by its own background, so that every
 * frequency rests at 1. The level is the mean over the alpha band, weighted towards where this
 * person's alpha has been. Blinks, the jaw and movement raise the bands on either side as well,
 * and that rise is divided out.
 *
 *   OPEN ---- enough evidence above the press line ----> CLOSED
 *   OPEN <--- enough evidence below the release line --- CLOSED, STUCK
 *   CLOSED -- held too long: asleep, or a new noise ---> STUCK, which is off
 */
#include "base/alloc.h"
#include "detect/eeg/alpha-method.h"
#include "detect/eeg/front-end.h"
#include "signal/running.h"
#include "signal/spectrum.h"

/* Windows last a second, so a bin's number is its frequency. */
#define BINS 39
#define ALPHA_FIRST 7
#define ALPHA_LAST 14
#define SLOW_FIRST 2
#define SLOW_LAST 5
#define FAST_FIRST 28
#define ARTEFACT_ALLOWANCE 0.5 /* the slow and fast bands rise this much by chance */

#define SETTLE_SECONDS 1.5
#define FIRST_BACKGROUND_SECONDS 4
#define BACKGROUND_SECONDS 40
#define BACKGROUND_MOST_RATIO 4 /* caps one window's pull on the background */
#define TOO_QUIET 0.4 /* with a recent ratio under this, the background falls quickly */
#define QUIET_SECONDS 2

#define LEARN_SECONDS 8
#define FORGET_SECONDS 600
/* Each line is the eyes-closed level, capped, raised to its exponent. */
#define MOST_CLOSED 30
#define PRESS_EXPONENT 0.45
#define RELEASE_EXPONENT 0.3
#define LEAST_PRESS 1.45
#define LEAST_PRESS_ALONE 1.65 /* one trace wavers more than the mean of several */
#define LEAST_RELEASE 1.2

/* Evidence grows by log(level / line) a second, within these two limits. */
#define MOST_EVIDENCE 0.45
#define MOST_COUNTER_EVIDENCE 1.5
#define QUIET_EVIDENCE 0.125 /* above it the eyes may be closing, so the background freezes */
#define PRESS_EVIDENCE 0.5
#define RELEASE_EVIDENCE 0.55
#define DELAY_SECONDS 1.6

enum eyes {
	EYES_OPEN,
	EYES_CLOSED,
	EYES_STUCK,
};

struct peak {
	size_t trace_count;
	double step; /* seconds */
	struct spectrum *spectra[EEG_MAX_TRACES];
	double backgrounds[EEG_MAX_TRACES][BINS];
	double background_age, recent; /* @recent is the alpha band's ratio, smoothed */
	double ratios[BINS]; /* the mean of the traces' */
	double closed[BINS]; /* what the ratios are with the eyes closed */

	enum eyes eyes;
	double running, held, evidence;
};

/* Before anything is known of the person: a doubling, around 10.5 Hz. */
static double usual_closed_ratio(size_t bin)
{
	return 1 + exp(-pow((bin - 10.5) / 3, 4));
}

static void *create(double rate, size_t trace_count)
{
	struct peak *peak = new0(struct peak, 1);
	size_t hop = lround(rate * ALPHA_STEP_SECONDS);

	peak->trace_count = trace_count;
	peak->step = hop / rate;
	peak->recent = 1;
	for (size_t i = 0; i < trace_count; i++)
		peak->spectra[i] = spectrum_new(rate, lround(rate), hop, SPECTRUM_HANN);
	for (size_t bin = ALPHA_FIRST; bin <= ALPHA_LAST; bin++)
		peak->closed[bin] = usual_closed_ratio(bin);
	return peak;
}

static void destroy(void *state)
{
	struct peak *peak = state;

	for (size_t i = 0; i < peak->trace_count; i++)
		spectrum_free(peak->spectra[i]);
	free(peak);
}

static void restart(void *state)
{
	struct peak *peak = state;

	for (size_t i = 0; i < peak->trace_count; i++)
		spectrum_interrupt(peak->spectra[i]);
	peak->eyes = EYES_OPEN;
	peak->running = peak->evidence = 0;
}

static double mean_ratio(const struct peak *peak, size_t first, size_t last)
{
	double sum = 0;

	for (size_t bin = first; bin <= last; bin++)
		sum += peak->ratios[bin];
	return sum / (last - first + 1);
}

/* The weights are those of the likelihood ratio between closed and open eyes. */
static double alpha_level(const struct peak *peak, const double *ratios)
{
	double sum = 0, weights = 0;

	for (size_t bin = ALPHA_FIRST; bin <= ALPHA_LAST; bin++) {
		double weight = MAX(1 - 1 / peak->closed[bin], 0.02);

		sum += weight * ratios[bin];
		weights += weight;
	}
	return sum / weights;
}

static void measure_ratios(struct peak *peak)
{
	memset(peak->ratios, 0, sizeof(peak->ratios));
	for (size_t i = 0; i < peak->trace_count; i++) {
		const double *power = spectrum_latest(peak->spectra[i]).power;

		for (size_t bin = SLOW_FIRST; bin < BINS; bin++)
			peak->ratios[bin] += power[bin] / (peak->backgrounds[i][bin] + 1e-30) /
					     peak->trace_count;
	}
}

static void follow_background(struct peak *peak)
{
	bool first = peak->background_age < FIRST_BACKGROUND_SECONDS;
	double gain;

	peak->background_age += peak->step;
	gain = peak->step / MIN(peak->background_age, BACKGROUND_SECONDS);
	/* The background is too high: it was learned with the eyes closed, or in passing noise. */
	if (peak->recent < TOO_QUIET)
		gain = MAX(gain, peak->step / QUIET_SECONDS);

	for (size_t i = 0; i < peak->trace_count; i++) {
		const double *power = spectrum_latest(peak->spectra[i]).power;

		for (size_t bin = SLOW_FIRST; bin < BINS; bin++) {
			double *background = &peak->backgrounds[i][bin];
			double most =
				first ? INFINITY : BACKGROUND_MOST_RATIO * *background + 1e-12;

			follow(background, MIN(power[bin], most), gain);
		}
	}
}

/* Between presses the learned ratios decay, so that the line follows an alpha that fades. */
static void learn_closed(struct peak *peak)
{
	for (size_t bin = ALPHA_FIRST; bin <= ALPHA_LAST; bin++) {
		double *closed = &peak->closed[bin];

		if (peak->eyes == EYES_CLOSED && peak->evidence == 0)
			follow(closed, MIN(peak->ratios[bin], 10 * *closed),
			       peak->step / LEARN_SECONDS);
		else
			*closed *=
				pow(usual_closed_ratio(bin) / *closed, peak->step / FORGET_SECONDS);
	}
}

static void decide(struct peak *peak, struct control *control)
{
	bool open = peak->eyes == EYES_OPEN;
	double excess = open ? control->effort / control->press_line :
			       control->release_line / control->effort;

	peak->evidence += peak->step * clamp(log(excess), -MOST_COUNTER_EVIDENCE, MOST_EVIDENCE);
	peak->evidence = MAX(peak->evidence, 0);
	peak->held += peak->step;
	control->available = true;

	if (peak->evidence >= (open ? PRESS_EVIDENCE : RELEASE_EVIDENCE)) {
		peak->eyes = open ? EYES_CLOSED : EYES_OPEN;
		peak->evidence = peak->held = 0;
	} else if (peak->eyes == EYES_CLOSED && peak->held > MAX_HOLD_SECONDS) {
		peak->eyes = EYES_STUCK;
		/* For one step, so that the press counts as broken off. */
		control->available = false;
	}
	control->on = peak->eyes == EYES_CLOSED;
}

static void take_window(struct peak *peak, const struct input_settings *settings,
			struct control *control)
{
	double closed = MIN(alpha_level(peak, peak->closed), MOST_CLOSED);
	double least = peak->trace_count > 1 ? LEAST_PRESS : LEAST_PRESS_ALONE;
	double level, artefact;

	alpha_set_lines(control, settings, MAX(pow(closed, PRESS_EXPONENT), least),
			MAX(pow(closed, RELEASE_EXPONENT), LEAST_RELEASE));
	if (peak->background_age < FIRST_BACKGROUND_SECONDS) {
		follow_background(peak);
		return;
	}

	measure_ratios(peak);
	level = alpha_level(peak, peak->ratios) + 1e-30;
	artefact = MAX(mean_ratio(peak, SLOW_FIRST, SLOW_LAST),
		       mean_ratio(peak, FAST_FIRST, BINS - 1));
	control->effort = level / MAX(artefact - ARTEFACT_ALLOWANCE, 1);
	follow(&peak->recent, MIN(level, BACKGROUND_MOST_RATIO), peak->step / QUIET_SECONDS);

	decide(peak, control);
	learn_closed(peak);
	if (peak->eyes == EYES_STUCK ||
	    (peak->eyes == EYES_OPEN && peak->evidence < QUIET_EVIDENCE))
		follow_background(peak);
}

static void process(void *state, const double *traces, const struct input_settings *settings,
		    struct control *control)
{
	struct peak *peak = state;
	bool whole = false;

	for (size_t i = 0; i < peak->trace_count; i++)
		whole = spectrum_add(peak->spectra[i], traces[i]);
	if (!whole)
		return;
	peak->running += peak->step;
	if (1 + peak->running >= SETTLE_SECONDS)
		take_window(peak, settings, control);
}

const struct alpha_method alpha_peak = { DELAY_SECONDS, create, destroy, restart, process };
