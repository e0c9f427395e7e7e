// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/levels.h"

#include "signal/running.h"

/* The hum filter rings for a few cycles after each interruption. */
#define RINGING_TICKS 8
/* Longer than the alpha detectors take to settle after lost frames. */
#define LOST_TICKS 250

/* Within these, every level is finite. */
#define LEAST_POWER 1e-30
#define MOST_POWER 1e30
/* Further above rest than this, a level is an effort's, and says nothing of the scatter. */
#define NEAR_REST 8
#define SCATTER_STEPS 200 /* about as long as a rest between two presses */
/* Three quarters of a heartbeat's power come within its QRS, and its P wave lengthens the rest. */
#define CORE_DB 6
#define BEAT_CORE_SECONDS 0.07
#define BEAT_SECONDS 0.45

static double decibels(double power)
{
	return 10 / M_LN10 * logf(power);
}

static unsigned int count_of(double seconds, double unit)
{
	return lround(seconds / unit);
}

static void take_pace(struct levels *levels, const struct pace *pace)
{
	*levels = (struct levels){
		.step = pace->step,
		.window_ticks = count_of(pace->window, PACE_TICK_SECONDS),
		.step_ticks = count_of(pace->step, PACE_TICK_SECONDS),
		.pause_steps = count_of(pace->rest_window, pace->step),
		.memory_steps = count_of(pace->rest_memory, pace->step),
	};
}

static double window_level(const struct levels *levels)
{
	float sum = 0;

	for (unsigned int i = 0; i < levels->window_ticks; i++)
		sum += levels->powers[(levels->ticks - i) % LEVELS_MAX_WINDOW];
	return decibels(sum / levels->window_ticks);
}

static void follow_rest(struct levels *levels)
{
	bool filling = levels->count <= levels->pause_steps;

	levels->pause_sum +=
		level_ago(levels, 0) - (filling ? 0 : level_ago(levels, levels->pause_steps));
	levels->pause = levels->pause_sum / MIN(levels->count, levels->pause_steps);

	if (filling) {
		levels->lowest[0] = levels->lowest[1] = levels->pause;
	} else if (levels->count % levels->memory_steps == 0) {
		levels->lowest[1] = levels->lowest[0];
		levels->lowest[0] = levels->pause;
	}
	levels->lowest[0] = MIN(levels->lowest[0], levels->pause);
}

static void follow_scatter(struct levels *levels)
{
	size_t back = levels->pause_steps;
	double level, before;

	if (levels->count <= back)
		return;
	level = level_ago(levels, 0);
	before = level_ago(levels, back);
	if (MAX(level, before) < levels_rest(levels) + NEAR_REST)
		follow(&levels->scatter, fabs(level - before),
		       1.0 / MIN(levels->count - back, SCATTER_STEPS));
}

enum levels_news levels_add(struct levels *levels, const struct pace *pace, double power)
{
	unsigned int needed;
	bool measured;
	double level;

	if (levels->step != pace->step)
		take_pace(levels, pace);
	needed = RINGING_TICKS + levels->window_ticks;
	levels->powers[++levels->ticks % LEVELS_MAX_WINDOW] = clamp(power, LEAST_POWER, MOST_POWER);
	levels->good_ticks = power > 0 ? MIN(levels->good_ticks + 1, needed) : 0;
	measured = levels->good_ticks == needed;
	levels->missing_ticks = measured || !levels->count ? 0 : levels->missing_ticks + 1;
	if (levels->missing_ticks > LOST_TICKS) {
		levels->count = 0;
		levels->pause_sum = 0;
		return LEVELS_LOST;
	}
	if (++levels->ticks_in_step < levels->step_ticks)
		return LEVELS_NONE;
	levels->ticks_in_step = 0;
	if (!measured && !levels->count)
		return LEVELS_NONE;

	level = measured ? window_level(levels) : level_ago(levels, 0);
	levels->kept[levels->count++ % LEVELS_KEPT] = level;
	follow_rest(levels);
	follow_scatter(levels);
	return LEVELS_STEP;
}

struct burst levels_burst(const struct levels *levels, const struct pace *pace, double ago,
			  double seconds)
{
	size_t oldest = MIN(count_of(ago + seconds, pace->step) + 1, levels_known(levels));
	size_t newest = MIN(count_of(ago, pace->step), oldest), core = 0;
	struct burst burst = { .peak = -INFINITY };

	for (size_t i = newest; i < oldest; i++)
		burst.peak = MAX(burst.peak, level_ago(levels, i));
	for (size_t i = newest; i < oldest; i++)
		core += level_ago(levels, i) > burst.peak - CORE_DB;
	burst.is_knock =
		seconds < BEAT_SECONDS && core * pace->step < pace->window + BEAT_CORE_SECONDS;
	return burst;
}

double levels_mean_power(const struct levels *levels, size_t newest, size_t oldest)
{
	double sum = 0;

	for (size_t i = newest; i < oldest; i++)
		sum += exp10f(level_ago(levels, i) / 10);
	return decibels(sum / (oldest - newest));
}
