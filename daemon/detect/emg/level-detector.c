// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Detector=level: effort as an axis, by the filter chain of Sanipatin (2015). The axis is 0 unless
 * the default switch is pressed.
 */

#include "base/alloc.h"
#include "detect/emg/channel-bank.h"
#include "detect/emg/effort-axis.h"
#include "signal/running.h"

#define LOW_HZ 15
#define HIGH_HZ 600
#define BAND_ORDER 6
#define STOP_SECTIONS 2
#define STOP_WIDTH_HZ 5
#define SMOOTH_SECONDS 0.06
#define REST_SECONDS 1.0

struct chain {
	struct cascade_state band;
	struct biquad stop; /* follows the mains */
	double stop_hz;
	struct biquad_state stops[STOP_SECTIONS];
	double rectified, rest;
};

struct level {
	struct control *axis, *press;
	struct emg_bank bank;
	struct effort_axis effort;
	struct cascade band;
	double smoothing;
	struct chain chains[MAX_CHANNELS];
};

static int level_create(struct detector *detector, struct error *error)
{
	struct level *level = detector->state = new0(struct level, 1);
	double rate = detector->format->rate;

	level->axis = detector_add_control(detector, CONTROL_AXIS, NULL);
	level->press = detector_add_control(detector, CONTROL_SWITCH, "switch");
	emg_bank_init(&level->bank, detector, EMG_GRADED | EMG_ONE_MUSCLE);
	cascade_add_high_pass(&level->band, rate, LOW_HZ, BAND_ORDER);
	cascade_add_low_pass(&level->band, rate, MIN(HIGH_HZ, 0.45 * rate), BAND_ORDER);
	level->smoothing = smoothing_gain(1 / rate, SMOOTH_SECONDS);
	return 0;
}

static void level_destroy(void *state)
{
	struct level *level = state;

	emg_bank_clear(&level->bank);
	free(level);
}

static void level_restart(struct detector *detector, const double *values)
{
	struct level *level = detector->state;

	emg_bank_restart(&level->bank, detector, values);
	for (size_t i = 0; i < detector->channels.count; i++) {
		level->chains[i] = (struct chain){};
		cascade_settle(&level->band, &level->chains[i].band,
			       values[detector->channels.index[i]]);
	}
}

static void run_chain(const struct level *level, struct chain *chain, double value, bool guessed)
{
	value = cascade_step(&level->band, &chain->band, value);
	for (size_t i = 0; i < STOP_SECTIONS; i++)
		value = biquad_step(&chain->stop, &chain->stops[i], value);
	if (!guessed)
		follow(&chain->rectified, fabs(value), level->smoothing);
}

static void adapt_chain(struct chain *chain, const struct emg_channel *emg, double rate)
{
	double mains_hz = emg->envelope.hum.comb.hz;

	if (chain->stop_hz != mains_hz) {
		chain->stop = biquad_notch(rate, MIN(mains_hz, 0.49 * rate), STOP_WIDTH_HZ);
		chain->stop_hz = mains_hz;
	}
	if (emg->trigger.state == TRIGGER_SETTLING)
		chain->rest = chain->rectified;
	else if (emg->trigger.state == TRIGGER_RESTING)
		follow(&chain->rest, MIN(chain->rectified, 2 * chain->rest),
		       ENVELOPE_SECONDS / REST_SECONDS);
}

static void level_process(struct detector *detector, const double *values)
{
	struct level *level = detector->state;
	const struct chain *leader;
	double rest;

	for (size_t i = 0; i < detector->channels.count; i++)
		if (detector->usable[detector->channels.index[i]])
			run_chain(level, &level->chains[i], values[detector->channels.index[i]],
				  detector->guessing);
	if (!emg_bank_process(&level->bank, detector, values))
		return;

	for (size_t i = 0; i < detector->channels.count; i++)
		adapt_chain(&level->chains[i], &level->bank.channels[i], detector->format->rate);
	leader = &level->chains[emg_bank_set_switch(&level->bank, detector, level->press)];
	rest = power_from_rectified(leader->rest);
	effort_axis_step(&level->effort, detector, ENVELOPE_SECONDS,
			 MAX(power_from_rectified(leader->rectified) - rest, 0), rest, level->press,
			 level->axis);
}

const struct detector_type level_detector = {
	.name = "level",
	.methods = (const char *const[]){ "sanipatin", NULL },
	.least_rate = EMG_LEAST_RATE,
	.create = level_create,
	.destroy = level_destroy,
	.restart = level_restart,
	.process = level_process,
};
