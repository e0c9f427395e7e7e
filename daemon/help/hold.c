// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/hold.h"

#include <math.h>

/* Between the lines that are tried. It is about the scatter of a steady muscle's level. */
#define LINE_SPACING 2

/* In steps ago. */
struct stretch {
	size_t newest, oldest;
	double evidence;
};

/* Spares nearly every step the search. */
static bool has_just_fallen(const struct levels *levels, const struct pace *pace, double line)
{
	size_t pause = levels->pause_steps;

	if (levels_known(levels) * pace->step < pace->hold.shortest)
		return false;
	return level_ago(levels, 2 * pause) > line || level_ago(levels, 5 * pause / 2) > line;
}

/* The stretch that is most clearly over @line, and ends within the last two pauses. */
static struct stretch look_back(const struct levels *levels, const struct pace *pace, double line)
{
	size_t newest = 0, latest_end = 2 * (size_t)levels->pause_steps;
	struct stretch best = {};
	double sum = 0;

	for (size_t ago = 0; ago < levels_known(levels); ago++) {
		sum += crossing_evidence(pace, level_ago(levels, ago) - line) * pace->step;
		if (sum <= 0 && ago < latest_end) {
			newest = ago + 1;
			sum = 0;
		} else if (sum > best.evidence) {
			best = (struct stretch){ newest, ago + 1, sum };
		} else if (sum <= 0 || sum < best.evidence - pace->hold.longest_dip) {
			break;
		}
	}
	return best;
}

/* Presses on top of a tense muscle are over a low line too, but they are no hold. */
static bool is_steady(const struct levels *levels, const struct pace *pace, struct stretch stretch)
{
	size_t lag = 3 * (size_t)levels->pause_steps / 2, swinging = 0;

	for (size_t ago = stretch.newest; ago + lag < stretch.oldest; ago++)
		swinging += fabs(level_ago(levels, ago) - level_ago(levels, ago + lag)) >
			    pace->hold.swing;
	return swinging <= pace->hold.most_swinging * (stretch.oldest - stretch.newest);
}

/* Takes @stretch as the hold if it is like one. Someone who means it starts and stops sharply. */
static bool take_stretch(struct hold *hold, const struct levels *levels, const struct pace *pace,
			 struct stretch stretch, double line)
{
	const struct hold_pace *rules = &pace->hold;
	size_t second = 1 / pace->step;
	double before, first, last, level;

	if (stretch.oldest + second > levels_known(levels))
		return false;
	before = levels_mean_power(levels, stretch.oldest, stretch.oldest + second);
	first = levels_mean_power(levels, stretch.oldest - second, stretch.oldest);
	last = levels_mean_power(levels, stretch.newest, stretch.newest + second);
	if (first - before < rules->least_rise ||
	    last - levels->pause < MIN(rules->full_fall, (last - before) / 2))
		return false;
	level = levels_mean_power(levels, stretch.newest, stretch.oldest);
	if (level - line > rules->depth || !is_steady(levels, pace, stretch))
		return false;
	hold->level = level;
	hold->line = MAX(line, last - rules->answer_depth);
	return true;
}

static bool find_hold(struct hold *hold, const struct levels *levels, const struct pace *pace,
		      double now)
{
	const struct hold_pace *rules = &pace->hold;
	double lowest = levels->pause + levels_lowest_line(levels, rules->lowest);

	if (!has_just_fallen(levels, pace, lowest))
		return false;
	for (int rung = 0;; rung++) {
		double line = lowest + rung * LINE_SPACING;
		struct stretch stretch = look_back(levels, pace, line);
		double from = now - stretch.oldest * pace->step;
		double to = now - stretch.newest * pace->step;

		if (to - from < rules->shortest || now - to < 0.75 * pace->rest_window)
			return false;
		if (to - from > rules->longest || from < hold->forgotten_at)
			continue;
		if ((1 + stretch.evidence / (to - from)) / 2 < rules->least_share)
			return false;
		if (take_stretch(hold, levels, pace, stretch, line)) {
			hold->found = true;
			hold->from = from;
			hold->to = to;
			return true;
		}
	}
}

void hold_break(struct hold *hold, double time)
{
	hold->forgotten_at = MAX(hold->forgotten_at, time);
}

void hold_forget(struct hold *hold, double now)
{
	*hold = (struct hold){ .forgotten_at = now };
}

enum hold_news hold_step(struct hold *hold, const struct levels *levels, const struct pace *pace,
			 double now)
{
	struct crossing *answer = &hold->answer;

	/* The pause shows rest better as it goes on, and so does a later one. */
	if (!answer->on && answer->evidence <= 0 && find_hold(hold, levels, pace, now))
		return HOLD_NONE;
	if (!hold->found)
		return HOLD_NONE;
	if (crossing_step(answer, pace, level_ago(levels, 0) - hold->line, now)) {
		if (answer->on)
			return HOLD_ANSWER_BEGAN;
		if (!levels_burst(levels, pace, now - answer->since, answer->before).is_knock)
			return HOLD_ANSWERED;
	}
	/* An answer that goes on may be the rest of the same hold, after a dip. */
	if (answer->on ? answer->evidence_since - answer->since > pace->hold.longest_answer :
			 answer->evidence_since - hold->to > pace->hold.answer_within)
		*hold = (struct hold){ .forgotten_at = hold->forgotten_at };
	return HOLD_NONE;
}
