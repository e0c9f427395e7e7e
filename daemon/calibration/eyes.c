// SPDX-License-Identifier: GPL-2.0-or-later
/* Does closing the eyes raise this person's alpha, where, and by how much? */
#include "base/alloc.h"
#include "base/text.h"
#include "calibration/exercise.h"
#include "detect/eeg/front-end.h"
#include "signal/spectrum.h"

#define REPETITIONS 3
#define STEP_SECONDS 8
#define REACTION_SECONDS 1.5
#define WINDOW_SECONDS 2
#define LOWEST_HZ 7.5
#define HIGHEST_HZ 13.5
#define HALF_BAND_HZ 1.25
/* Powers with the eyes closed, in multiples of those with them open. */
#define USABLE_RATIO 2.2
#define STRONG_RATIO 5

struct eyes {
	struct eeg_front_end *front_end;
	struct spectrum *spectra[EEG_MAX_TRACES][2]; /* open, and closed */
	bool running;
};

struct rise {
	double hz, ratio;
};

static bool suits(const struct settings *settings, size_t input)
{
	return strcaseeq(settings->inputs[input].detector, "alpha");
}

static int plan(struct calibration *calibration, const struct calibration_request *request,
		const struct controls *controls, struct error *error)
{
	calibration->state = new0(struct eyes, 1);
	for (int i = 0; i < REPETITIONS; i++) {
		add_step(calibration, CUE_REST, STEP_SECONDS, NO_TARGET, "", "%s",
			 translate(calibration->language, "Eyes open: look at this text"));
		add_step(calibration, CUE_ACT, STEP_SECONDS, 0, "", "%s",
			 translate(calibration->language, "Close your eyes until the beep"));
	}
	add_step(calibration, CUE_READY, 1, NO_TARGET, "", "%s",
		 translate(calibration->language, "Open your eyes"));
	return 0;
}

static int begin(struct calibration *calibration, struct error *error)
{
	struct eyes *eyes = calibration->state;
	const struct front_end_request request = {
		.format = &calibration->format,
		.channels = &calibration->channels,
		.montage = calibration->input->montage,
		.eye_channels = calibration->input->eye_channels,
	};
	int r = eeg_front_end_new(&request, &eyes->front_end, error);

	for (size_t i = 0; r >= 0 && i < 2 * eeg_front_end_count(eyes->front_end); i++) {
		double rate = eeg_front_end_rate(eyes->front_end);

		eyes->spectra[i / 2][i % 2] =
			spectrum_new(rate, lround(WINDOW_SECONDS * rate), rate / 2, SPECTRUM_HANN);
	}
	return r;
}

static void observe(struct calibration *calibration, const struct frame *frame,
		    const struct controls *controls)
{
	struct eyes *eyes = calibration->state;
	const struct channel_set *sources = eeg_front_end_sources(eyes->front_end);
	bool closed = present_step(calibration)->kind == CUE_ACT;
	bool was_running = eyes->running && !frame->lost, steady;
	const double *traces = NULL;

	eyes->running = true;
	for (size_t i = 0; i < sources->count; i++)
		eyes->running &= calibration->usable[sources->index[i]];
	if (eyes->running && !was_running)
		eeg_front_end_restart(eyes->front_end, frame->values);
	if (eyes->running)
		traces = eeg_front_end_process(eyes->front_end, frame->values);

	steady = was_running && seconds_into_step(calibration) > REACTION_SECONDS;
	for (size_t i = 0; i < eeg_front_end_count(eyes->front_end); i++) {
		if (!steady)
			spectrum_interrupt(eyes->spectra[i][closed]);
		else if (traces)
			spectrum_add(eyes->spectra[i][closed], traces[i]);
	}
}

static struct rise find_rise(const struct eyes *eyes, size_t trace)
{
	struct density open = spectrum_average(eyes->spectra[trace][0]);
	struct density closed = spectrum_average(eyes->spectra[trace][1]);
	double most = 0, hz = 0;

	for (size_t bin = ceil(LOWEST_HZ / open.bin_hz); bin * open.bin_hz < HIGHEST_HZ; bin++) {
		if (closed.power[bin] - open.power[bin] > most) {
			most = closed.power[bin] - open.power[bin];
			hz = bin * open.bin_hz;
		}
	}
	if (most == 0 || spectrum_windows(eyes->spectra[trace][0]) == 0)
		return (struct rise){};
	return (struct rise){ hz,
			      density_power(&closed, hz - HALF_BAND_HZ, hz + HALF_BAND_HZ) /
				      density_power(&open, hz - HALF_BAND_HZ, hz + HALF_BAND_HZ) };
}

/* The best, and the next if it is at least half as good. */
static void choose_channels(struct calibration *calibration, const struct rise *rises, size_t best)
{
	const size_t *channels = calibration->channels.index;
	size_t second = best;
	char numbers[16];

	for (size_t i = 0; i < calibration->channels.count; i++) {
		if (i != best && rises[i].ratio >= MAX(rises[best].ratio / 2, USABLE_RATIO) &&
		    (second == best || rises[i].ratio > rises[second].ratio))
			second = i;
	}
	snprintf(numbers, sizeof(numbers), "%zu", channels[MIN(best, second)] + 1);
	if (second != best)
		TEXT_APPEND(numbers, ",%zu", channels[MAX(best, second)] + 1);
	say(calibration, translate(calibration->language, "It is clearest on channel %s."),
	    channel_label(calibration, channels[best]));
	change_input(calibration, "Channels", numbers);
}

static void judge(struct calibration *calibration)
{
	const struct eyes *eyes = calibration->state;
	const struct input_settings *input = calibration->input;
	struct rise rises[EEG_MAX_TRACES] = {};
	size_t best = 0;

	for (size_t i = 0; i < eeg_front_end_count(eyes->front_end); i++) {
		rises[i] = find_rise(eyes, i);
		if (rises[i].ratio > rises[best].ratio)
			best = i;
	}
	if (rises[best].ratio < USABLE_RATIO) {
		say(calibration, "%s",
		    translate(
			    calibration->language,
			    "Closing the eyes changed too little. Check that the electrodes touch "
			    "the skin at the back of the head. Some people have almost no alpha "
			    "rhythm, and need another way of use."));
		return;
	}
	calibration->result.good = true;
	say(calibration,
	    translate(calibration->language,
		      "Closing the eyes makes the alpha rhythm %.0f times stronger, at about %.0f "
		      "Hz."),
	    rises[best].ratio, rises[best].hz);
	/* Leave channels that were set by hand, and those that a montage or eye filter mixes. */
	if (!calibration->named && !input->montage[0] && !input->eye_channels[0])
		choose_channels(calibration, rises, best);
	if (rises[best].ratio < STRONG_RATIO)
		say(calibration, "%s",
		    translate(calibration->language,
			      "That is weak, so expect slow and missed presses."));
}

static void destroy(void *state)
{
	struct eyes *eyes = state;

	for (size_t i = 0; i < 2 * EEG_MAX_TRACES; i++)
		spectrum_free(eyes->spectra[i / 2][i % 2]);
	eeg_front_end_free(eyes->front_end);
	free(eyes);
}

const struct exercise_type eyes_exercise = {
	.name = "eyes",
	.title = N_("Check closing the eyes"),
	.about = N_("Close the eyes three times when asked, and open them at the beep. Turn the "
		    "sound on, or have someone say when. It takes a minute."),
	.suits = suits,
	.plan = plan,
	.begin = begin,
	.observe = observe,
	.judge = judge,
	.destroy = destroy,
};
