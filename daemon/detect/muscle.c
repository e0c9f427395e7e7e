// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/muscle.h"

#include <math.h>

/* So short a window blurs the ripple that the hum comb leaves in the spectrum. */
#define WINDOW_SECONDS 0.032
#define LEAST_WINDOW 8
#define MEDIAN_FROM_HZ 20
#define MEDIAN_TO_HZ 450
#define LEAST_WINDOWS 4

/* After so long without a press, the muscle counts as fresh again. */
#define RECOVERY_SECONDS 600
#define TYPICAL_DELAY_SECONDS 0.1
/* The trigger sees neither guesses nor the ringing that may follow them. */
#define LEFT_OUT_PER_GUESS 1.5

void muscle_init(struct muscle *muscle, const struct stream_format *format, size_t channel)
{
	size_t window;

	*muscle = (struct muscle){};
	envelope_init(&muscle->envelope, format->rate, format->channels[channel].step);
	window = MAX(lround(WINDOW_SECONDS * muscle->envelope.hum.rate), LEAST_WINDOW);
	muscle->spectrum = spectrum_new(muscle->envelope.hum.rate, window, window, SPECTRUM_HANN);
}

void muscle_clear(struct muscle *muscle)
{
	spectrum_free(TAKE_PTR(muscle->spectrum));
}

void muscle_restart(struct muscle *muscle, double value)
{
	envelope_restart(&muscle->envelope, value);
	trigger_restart(&muscle->trigger);
	muscle->guessed = 0;
}

static void gather_spectrum(struct muscle *muscle)
{
	const struct envelope *envelope = &muscle->envelope;
	const float *samples = hum_latest(&envelope->hum, envelope->samples);

	for (size_t i = 0; i < envelope->samples; i++)
		spectrum_add(muscle->spectrum, hum_comb_output(&envelope->hum.comb, &samples[i]));
}

static void weigh_press(struct muscle *muscle)
{
	struct density density = spectrum_average(muscle->spectrum);
	struct fatigue_marks press = {
		.median_hz = density_median_hz(&density, MEDIAN_FROM_HZ, MEDIAN_TO_HZ),
		.level_db = muscle->trigger.strength,
	};

	if (spectrum_windows(muscle->spectrum) >= LEAST_WINDOWS && press.median_hz > 0)
		fatigue_add_press(&muscle->fatigue, press);
}

/* It rounds to whole blocks, or one lost frame in each would leave them all out. */
static bool leaves_block_out(struct muscle *muscle)
{
	double frames = muscle->envelope.samples * muscle->envelope.factor / LEFT_OUT_PER_GUESS;

	if (muscle->guessed < frames / 2)
		return false;
	muscle->guessed -= frames;
	return true;
}

void muscle_end_block(struct muscle *muscle, const struct input_settings *settings)
{
	struct trigger *trigger = &muscle->trigger;
	bool was_pressed = muscle_is_pressed(muscle);

	if (muscle->envelope.hum.news == HUM_NEW)
		trigger_dismiss(trigger);
	else if (muscle->envelope.hum.news == HUM_SUSPECTED)
		trigger_defer(trigger);
	muscle->envelope.hum.news = HUM_STEADY;
	if (leaves_block_out(muscle)) {
		trigger_skip(trigger);
		return;
	}
	trigger_step(trigger, settings, muscle->envelope.power);

	if (trigger->state == TRIGGER_PRESSED) {
		if (!was_pressed) {
			spectrum_interrupt(muscle->spectrum);
			spectrum_reset(muscle->spectrum);
		}
		if (trigger->evidence == 0)
			gather_spectrum(muscle);
	} else if (trigger->state == TRIGGER_RESTING) {
		if (was_pressed)
			weigh_press(muscle);
		else if (trigger->idle > RECOVERY_SECONDS / ENVELOPE_SECONDS)
			muscle->fatigue = (struct fatigue){};
	}
}

static double amplitude_ratio(double decibels)
{
	return exp(decibels * (M_LN10 / 20));
}

double muscle_rest_power(const struct muscle *muscle)
{
	return amplitude_ratio(2 * muscle->trigger.rest);
}

double muscle_added_power(const struct muscle *muscle)
{
	return muscle_rest_power(muscle) * MAX(amplitude_ratio(2 * muscle->trigger.effort) - 1, 0);
}

void muscle_describe(const struct muscle *muscle, struct control *control)
{
	const struct trigger *trigger = &muscle->trigger;

	control->available = trigger->state != TRIGGER_SETTLING;
	control->tired = muscle->fatigue.tired;
	control->delay = TYPICAL_DELAY_SECONDS;
	control->effort = control->available ? amplitude_ratio(trigger->effort) : 0;
	control->press_line = amplitude_ratio(trigger->press_line);
	control->release_line = amplitude_ratio(MIN(trigger->release_line, trigger->press_line));
}
