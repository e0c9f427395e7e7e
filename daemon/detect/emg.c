// SPDX-License-Identifier: GPL-2.0-or-later
/* One muscle as a switch, with its effort as an axis. */

#include "base/alloc.h"
#include "detect/gauge.h"
#include "detect/haberman.h"
#include "detect/muscle-group.h"

enum {
	METHOD_ADAPTIVE,
	FIRST_HABERMAN_METHOD
};

struct emg {
	struct control *press, *level;
	struct gauge gauge;
	struct muscle_group group;
	struct haberman haberman;
};

static int emg_create(struct detector *detector, struct error *error)
{
	struct emg *emg = detector->state = new0(struct emg, 1);

	detector->any_channel_will_do = !detector->settings->channels[0];
	emg->press = detector_add_control(detector, CONTROL_SWITCH, NULL);
	emg->level = detector_add_control(detector, CONTROL_AXIS, "level");
	if (detector->method == METHOD_ADAPTIVE)
		muscle_group_init(&emg->group, detector, false);
	else
		haberman_init(&emg->haberman, detector->method - FIRST_HABERMAN_METHOD,
			      detector->format->rate);
	return 0;
}

static void emg_destroy(void *state)
{
	struct emg *emg = state;

	muscle_group_clear(&emg->group);
	free(emg);
}

static void emg_restart(struct detector *detector, const double *values)
{
	struct emg *emg = detector->state;

	if (detector->method == METHOD_ADAPTIVE)
		muscle_group_restart(&emg->group, detector, values);
	else
		haberman_restart(&emg->haberman, detector, values);
}

static void process_adaptive(struct emg *emg, struct detector *detector, const double *values)
{
	const struct muscle *leader;

	if (!muscle_group_process(&emg->group, detector, values))
		return;
	leader = &emg->group.muscles[muscle_group_switch(&emg->group, detector, emg->press)];
	gauge_step(&emg->gauge, detector, ENVELOPE_SECONDS, muscle_added_power(leader),
		   muscle_rest_power(leader), emg->press, emg->level);
}

static void process_haberman(struct emg *emg, struct detector *detector, const double *values)
{
	double rest;

	if (!haberman_process(&emg->haberman, detector, values, emg->press))
		return;
	rest = power_from_rectified(emg->haberman.base);
	gauge_step(&emg->gauge, detector, HABERMAN_SECONDS,
		   MAX(power_from_rectified(emg->haberman.level) - rest, 0), rest, emg->press,
		   emg->level);
}

static void emg_process(struct detector *detector, const double *values)
{
	if (detector->method == METHOD_ADAPTIVE)
		process_adaptive(detector->state, detector, values);
	else
		process_haberman(detector->state, detector, values);
}

const struct detector_type emg_detector = {
	.name = "emg",
	.methods = (const char *const[]){ "adaptive", "ratio", "deviation", "fixed", NULL },
	.least_rate = MUSCLE_LEAST_RATE,
	.create = emg_create,
	.destroy = emg_destroy,
	.restart = emg_restart,
	.process = emg_process,
};
