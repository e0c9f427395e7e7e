// SPDX-License-Identifier: GPL-2.0-or-later
/* Detector=emg: one muscle as a switch, with its effort as an axis. */

#include "base/alloc.h"
#include "detect/emg/channel-bank.h"
#include "detect/emg/effort-axis.h"
#include "detect/emg/haberman.h"

enum {
	METHOD_ADAPTIVE,
	FIRST_HABERMAN_METHOD
};

struct emg_switch {
	struct control *press, *level;
	struct effort_axis effort;
	struct emg_bank bank;
	struct haberman haberman;
};

static int switch_create(struct detector *detector, struct error *error)
{
	struct emg_switch *emg = detector->state = new0(struct emg_switch, 1);

	emg->press = detector_add_control(detector, CONTROL_SWITCH, NULL);
	emg->level = detector_add_control(detector, CONTROL_AXIS, "level");
	/* The published methods decide without it, but help needs its activities. */
	emg_bank_init(&emg->bank, detector, EMG_ONE_MUSCLE);
	if (detector->method != METHOD_ADAPTIVE)
		haberman_init(&emg->haberman, detector->method - FIRST_HABERMAN_METHOD,
			      detector->format->rate);
	return 0;
}

static void switch_destroy(void *state)
{
	struct emg_switch *emg = state;

	emg_bank_clear(&emg->bank);
	free(emg);
}

static void switch_restart(struct detector *detector, const double *values)
{
	struct emg_switch *emg = detector->state;

	emg_bank_restart(&emg->bank, detector, values);
	if (detector->method != METHOD_ADAPTIVE)
		haberman_restart(&emg->haberman, detector, values);
}

static void process_adaptive(struct emg_switch *emg, struct detector *detector,
			     const double *values)
{
	const struct emg_channel *leader;

	if (!emg_bank_process(&emg->bank, detector, values))
		return;
	leader = &emg->bank.channels[emg_bank_set_switch(&emg->bank, detector, emg->press)];
	effort_axis_step(&emg->effort, detector, ENVELOPE_SECONDS, emg_channel_added_power(leader),
			 emg_channel_rest_power(leader), emg->press, emg->level);
}

static void process_haberman(struct emg_switch *emg, struct detector *detector,
			     const double *values)
{
	double rest;

	if (detector->all_activities->wanted)
		emg_bank_process(&emg->bank, detector, values);
	if (!haberman_process(&emg->haberman, detector, values, emg->press))
		return;
	rest = power_from_rectified(emg->haberman.base);
	effort_axis_step(&emg->effort, detector, HABERMAN_SECONDS,
			 MAX(power_from_rectified(emg->haberman.level) - rest, 0), rest, emg->press,
			 emg->level);
}

static void switch_process(struct detector *detector, const double *values)
{
	if (detector->method == METHOD_ADAPTIVE)
		process_adaptive(detector->state, detector, values);
	else
		process_haberman(detector->state, detector, values);
}

const struct detector_type emg_detector = {
	.name = "emg",
	.methods = (const char *const[]){ "adaptive", "ratio", "deviation", "fixed", NULL },
	.least_rate = EMG_LEAST_RATE,
	.create = switch_create,
	.destroy = switch_destroy,
	.restart = switch_restart,
	.process = switch_process,
};
