// SPDX-License-Identifier: GPL-2.0-or-later
/* One muscle as a switch. */

#include "base/alloc.h"
#include "detect/haberman.h"

struct emg {
	struct control *press;
	struct haberman haberman;
};

static int emg_create(struct detector *detector, struct error *error)
{
	struct emg *emg = detector->state = new0(struct emg, 1);

	detector->any_channel_will_do = !detector->settings->channels[0];
	emg->press = detector_add_control(detector, CONTROL_SWITCH, NULL);
	haberman_init(&emg->haberman, detector->method, detector->format->rate);
	return 0;
}

static void emg_restart(struct detector *detector, const double *values)
{
	struct emg *emg = detector->state;

	haberman_restart(&emg->haberman, detector, values);
}

static void emg_process(struct detector *detector, const double *values)
{
	struct emg *emg = detector->state;

	haberman_process(&emg->haberman, detector, values, emg->press);
}

const struct detector_type emg_detector = {
	.name = "emg",
	.methods = (const char *const[]){ "ratio", "deviation", "fixed", NULL },
	.least_rate = 125,
	.create = emg_create,
	.destroy = free,
	.restart = emg_restart,
	.process = emg_process,
};
