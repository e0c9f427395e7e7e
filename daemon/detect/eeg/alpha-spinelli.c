// SPDX-License-Identifier: GPL-2.0-or-later
/* Spinelli's alpha switch: 10 Hz power against a background that falls fast and rises slowly. */
#include "base/alloc.h"
#include "detect/eeg/alpha-method.h"
#include "detect/eeg/front-end.h"
#include "signal/resonator.h"

#define ALPHA_HZ 10
#define FALL_SECONDS 1
#define RISE_SECONDS 120
#define PRESS 4
#define RELEASE 2
/* The smoothers start at 0, so wait for them, or the background would be learned too low. */
#define SETTLE_SECONDS 2
#define DELAY_SECONDS 0.7

struct spinelli {
	double rate;
	size_t trace_count;
	struct resonator resonators[EEG_MAX_TRACES];
	uint64_t samples, step;
	double background;
};

static void *create(double rate, size_t trace_count)
{
	struct spinelli *spinelli = new0(struct spinelli, 1);

	spinelli->rate = rate;
	spinelli->trace_count = trace_count;
	spinelli->step = lround(rate * ALPHA_STEP_SECONDS);
	return spinelli;
}

static void restart(void *state)
{
	struct spinelli *spinelli = state;

	for (size_t i = 0; i < spinelli->trace_count; i++)
		spinelli->resonators[i] = resonator_at(spinelli->rate, ALPHA_HZ);
	spinelli->samples = 0;
}

static void process(void *state, const double *traces, const struct input_settings *settings,
		    struct control *control)
{
	struct spinelli *spinelli = state;
	double power = 1e-30;

	for (size_t i = 0; i < spinelli->trace_count; i++) {
		resonator_step(&spinelli->resonators[i], traces[i]);
		power += spinelli->resonators[i].power;
	}
	if (++spinelli->samples % spinelli->step ||
	    spinelli->samples < SETTLE_SECONDS * spinelli->rate)
		return;

	if (spinelli->background == 0)
		spinelli->background = power;
	follow(&spinelli->background, power,
	       smoothing_gain(spinelli->step / spinelli->rate,
			      power < spinelli->background ? FALL_SECONDS : RISE_SECONDS));
	alpha_set_lines(control, settings, PRESS, RELEASE);
	control->effort = power / spinelli->background;
	control->on = control->effort > (control->on ? control->release_line : control->press_line);
	control->available = true;
}

const struct alpha_method alpha_spinelli = { DELAY_SECONDS, create, free, restart, process };
