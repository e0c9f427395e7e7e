// SPDX-License-Identifier: GPL-2.0-or-later
/* Effort as an axis, by the chain of Sanipatin (2015). The default switch opens and shuts it. */

#include "base/alloc.h"
#include "detect/gauge.h"
#include "detect/muscle-group.h"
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
	struct muscle_group group;
	struct gauge gauge;
	struct cascade band;
	double smoothing;
	struct chain chains[MAX_CHANNELS];
};

static int level_create(struct detector *detector, struct error *error)
{
	struct level *level = detector->state = new0(struct level, 1);
	double rate = detector->format->rate;

	detector->any_channel_will_do = !detector->settings->channels[0];
	level->axis = detector_add_control(detector, CONTROL_AXIS, NULL);
	level->press = detector_add_control(detector, CONTROL_SWITCH, "switch");
	muscle_group_init(&level->group, detector, true);
	cascade_add_high_pass(&level->band, rate, LOW_HZ, BAND_ORDER);
	cascade_add_low_pass(&level->band, rate, MIN(HIGH_HZ, 0.45 * rate), BAND_ORDER);
	level->smoothing = smoothing_gain(1 / rate, SMOOTH_SECONDS);
	return 0;
}

static void level_destroy(void *state)
{
	struct level *level = state;

	muscle_group_clear(&level->group);
	free(level);
}

static void level_restart(struct detector *detector, const double *values)
{
	struct level *level = detector->state;

	muscle_group_restart(&level->group, detector, values);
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

static void adapt_chain(struct chain *chain, const struct muscle *muscle, double rate)
{
	double mains_hz = muscle->envelope.hum.comb.hz;

	if (chain->stop_hz != mains_hz) {
		chain->stop = biquad_notch(rate, MIN(mains_hz, 0.49 * rate), STOP_WIDTH_HZ);
		chain->stop_hz = mains_hz;
	}
	if (muscle->trigger.state == TRIGGER_SETTLING)
		chain->rest = chain->rectified;
	else if (muscle->trigger.state == TRIGGER_RESTING)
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
	if (!muscle_group_process(&level->group, detector, values))
		return;

	for (size_t i = 0; i < detector->channels.count; i++)
		adapt_chain(&level->chains[i], &level->group.muscles[i], detector->format->rate);
	leader = &level->chains[muscle_group_switch(&level->group, detector, level->press)];
	rest = power_from_rectified(leader->rest);
	gauge_step(&level->gauge, detector, ENVELOPE_SECONDS,
		   MAX(power_from_rectified(leader->rectified) - rest, 0), rest, level->press,
		   level->axis);
}

const struct detector_type level_detector = {
	.name = "level",
	.methods = (const char *const[]){ "sanipatin", NULL },
	.least_rate = MUSCLE_LEAST_RATE,
	.create = level_create,
	.destroy = level_destroy,
	.restart = level_restart,
	.process = level_process,
};
