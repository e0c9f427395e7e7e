// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/emg/channel.h"

#include <math.h>

/* Short enough to blur the ripple that the hum comb leaves in the spectrum. */
#define WINDOW_SECONDS 0.032
#define LEAST_WINDOW 8
#define MEDIAN_FROM_HZ 20
#define MEDIAN_TO_HZ 450
#define LEAST_WINDOWS 4

/* After so long without a press, the muscle counts as fresh again. */
#define RECOVERY_SECONDS 600
#define TYPICAL_DELAY_SECONDS 0.1
/* Frames kept from the trigger for each guessed one: more than 1, to cover filter ringing. */
#define LEFT_OUT_PER_GUESS 1.5

void emg_channel_init(struct emg_channel *emg, const struct stream_format *format, size_t channel)
{
	size_t window;

	*emg = (struct emg_channel){};
	envelope_init(&emg->envelope, format->rate, format->channels[channel].step);
	window = MAX(lround(WINDOW_SECONDS * emg->envelope.hum.rate), LEAST_WINDOW);
	emg->spectrum = spectrum_new(emg->envelope.hum.rate, window, window, SPECTRUM_HANN);
}

void emg_channel_clear(struct emg_channel *emg)
{
	spectrum_free(TAKE_PTR(emg->spectrum));
}

void emg_channel_restart(struct emg_channel *emg, double value)
{
	envelope_restart(&emg->envelope, value);
	trigger_restart(&emg->trigger);
	emg->guessed = 0;
}

static void gather_spectrum(struct emg_channel *emg)
{
	const struct envelope *envelope = &emg->envelope;
	const float *samples = hum_latest(&envelope->hum, envelope->samples);

	for (size_t i = 0; i < envelope->samples; i++)
		spectrum_add(emg->spectrum, hum_comb_output(&envelope->hum.comb, &samples[i]));
}

static void measure_fatigue(struct emg_channel *emg)
{
	struct density density = spectrum_average(emg->spectrum);
	struct fatigue_marks press = {
		.median_hz = density_median_hz(&density, MEDIAN_FROM_HZ, MEDIAN_TO_HZ),
		.level_db = emg->trigger.strength,
	};

	if (spectrum_windows(emg->spectrum) >= LEAST_WINDOWS && press.median_hz > 0)
		fatigue_add_press(&emg->fatigue, press);
}

/* Rounds to the nearest block. Rounding up would let one lost frame a block stop the trigger. */
static bool leaves_block_out(struct emg_channel *emg)
{
	double frames = emg->envelope.samples * emg->envelope.factor / LEFT_OUT_PER_GUESS;

	if (emg->guessed < frames / 2)
		return false;
	emg->guessed -= frames;
	return true;
}

void emg_channel_end_block(struct emg_channel *emg, const struct input_settings *settings)
{
	struct trigger *trigger = &emg->trigger;
	bool was_pressed = emg_channel_is_pressed(emg);

	if (emg->envelope.hum.news == HUM_NEW)
		trigger_dismiss(trigger);
	else if (emg->envelope.hum.news == HUM_SUSPECTED)
		trigger_defer(trigger);
	emg->envelope.hum.news = HUM_STEADY;
	if (leaves_block_out(emg)) {
		trigger_skip(trigger);
		return;
	}
	trigger_step(trigger, settings, emg->envelope.power);

	if (trigger->state == TRIGGER_PRESSED) {
		if (!was_pressed) {
			spectrum_interrupt(emg->spectrum);
			spectrum_reset(emg->spectrum);
		}
		if (trigger->evidence == 0)
			gather_spectrum(emg);
	} else if (trigger->state == TRIGGER_RESTING) {
		if (was_pressed)
			measure_fatigue(emg);
		else if (trigger->idle > RECOVERY_SECONDS / ENVELOPE_SECONDS)
			emg->fatigue = (struct fatigue){};
	}
}

static double amplitude_ratio(double decibels)
{
	return exp(decibels * (M_LN10 / 20));
}

double emg_channel_rest_power(const struct emg_channel *emg)
{
	return amplitude_ratio(2 * emg->trigger.rest);
}

double emg_channel_added_power(const struct emg_channel *emg)
{
	return emg_channel_rest_power(emg) * MAX(amplitude_ratio(2 * emg->trigger.effort) - 1, 0);
}

void emg_channel_describe(const struct emg_channel *emg, struct control *control)
{
	const struct trigger *trigger = &emg->trigger;

	control->available = trigger->state != TRIGGER_SETTLING;
	control->tired = emg->fatigue.tired;
	control->delay = TYPICAL_DELAY_SECONDS;
	control->effort = control->available ? amplitude_ratio(trigger->effort) : 0;
	control->press_line = amplitude_ratio(trigger->press_line);
	control->release_line = amplitude_ratio(MIN(trigger->release_line, trigger->press_line));
}
