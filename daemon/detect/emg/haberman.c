// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/emg/haberman.h"

#define BLOCKS(seconds) ((unsigned int)((seconds) / HABERMAN_SECONDS + 0.5))

#define PRESS_BLOCKS BLOCKS(0.15)
#define RELEASE_BLOCKS BLOCKS(0.5)
#define LONGEST_HOLD_BLOCKS BLOCKS(10)
#define SETTLE_BLOCKS BLOCKS(0.4)
#define OPENING_BLOCKS BLOCKS(10)
/* Unlike the published method, a press after this long ends the opening rest early. */
#define LEAST_OPENING_BLOCKS BLOCKS(1.5)

#define DELAY_SECONDS 0.18

#define RATIO 3
#define DEVIATIONS 12
#define FIRST_DEVIATION 0.15

void haberman_init(struct haberman *haberman, enum haberman_method method, double rate)
{
	*haberman = (struct haberman){
		.method = method,
		.block_frames = lround(HABERMAN_SECONDS * rate),
	};
	cascade_add_high_pass(&haberman->band, rate, 30, 2);
	cascade_add_low_pass(&haberman->band, rate, 250, 2);
}

void haberman_restart(struct haberman *haberman, const struct detector *detector,
		      const double *values)
{
	for (size_t i = 0; i < detector->channels.count; i++)
		cascade_settle(&haberman->band, &haberman->filters[i],
			       values[detector->channels.index[i]]);
	haberman->frames = haberman->blocks = haberman->crossed = 0;
	haberman->block_sum = 0;
}

/* In multiples of the base. */
static double published_line(const struct haberman *haberman)
{
	switch (haberman->method) {
	case HABERMAN_DEVIATION:
		return 1 + DEVIATIONS * haberman->deviation / haberman->base;
	case HABERMAN_FIXED:
		return (haberman->opening.mean +
			DEVIATIONS * moments_deviation(&haberman->opening)) /
		       haberman->base;
	default:
		return RATIO;
	}
}

static void follow_rest(struct haberman *haberman)
{
	double level = haberman->level;

	if (level < haberman->base) {
		follow(&haberman->base, level, HABERMAN_SECONDS / 0.15);
	} else {
		follow(&haberman->base, level, HABERMAN_SECONDS / 10);
		follow(&haberman->deviation, level - haberman->base, HABERMAN_SECONDS / 180);
	}
}

static void learn_opening(struct haberman *haberman)
{
	if (!haberman->opening_over)
		moments_add(&haberman->opening, haberman->level);
	if (haberman->opening.count >= OPENING_BLOCKS)
		haberman->opening_over = true;
}

static void decide(struct haberman *haberman, struct control *control)
{
	bool crossed = control->on ? control->effort < control->release_line :
				     control->effort > control->press_line;

	haberman->crossed = crossed ? haberman->crossed + 1 : 0;
	if (!control->on) {
		follow_rest(haberman);
		if (!crossed)
			learn_opening(haberman);
		if (haberman->crossed >= PRESS_BLOCKS) {
			control->on = haberman->opening_over = true;
			haberman->crossed = haberman->held = 0;
		}
	} else if (haberman->crossed >= RELEASE_BLOCKS || ++haberman->held >= LONGEST_HOLD_BLOCKS) {
		control->on = false;
		haberman->crossed = 0;
		haberman->base = haberman->level;
	}
}

static void end_block(struct haberman *haberman, const struct input_settings *settings,
		      double block, struct control *control)
{
	if (haberman->blocks < SETTLE_BLOCKS) {
		haberman->base = follow(&haberman->level, block, 1.0 / ++haberman->blocks);
		return;
	}
	if (haberman->deviation == 0)
		haberman->deviation = FIRST_DEVIATION * haberman->base;
	follow(&haberman->level, block, 1.0 / 3);
	if (haberman->method == HABERMAN_FIXED && !haberman->opening_over &&
	    haberman->opening.count < LEAST_OPENING_BLOCKS) {
		learn_opening(haberman);
		return;
	}

	control->available = true;
	control->delay = DELAY_SECONDS;
	control->effort = haberman->level / haberman->base;
	control->press_line = 1 + (published_line(haberman) - 1) *
					  exp2((NORMAL_SENSITIVITY - settings->sensitivity) / 3);
	if (settings->press)
		control->press_line = settings->press;
	control->release_line = MIN(settings->release ?: INFINITY, control->press_line);
	decide(haberman, control);
}

bool haberman_process(struct haberman *haberman, const struct detector *detector,
		      const double *values, struct control *control)
{
	double sum = 0;

	for (size_t i = 0; i < detector->channels.count; i++) {
		size_t channel = detector->channels.index[i];

		if (detector->usable[channel])
			sum += fabs(cascade_step(&haberman->band, &haberman->filters[i],
						 values[channel]));
	}
	if (detector->guessing)
		return false;
	haberman->block_sum += sum;
	if (++haberman->frames < haberman->block_frames)
		return false;

	/* The floor keeps a silent input from dividing by zero. */
	end_block(haberman, detector->settings, MAX(haberman->block_sum / haberman->frames, 1e-12),
		  control);
	haberman->frames = 0;
	haberman->block_sum = 0;
	return true;
}
