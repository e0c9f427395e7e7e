// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/listener.h"

/* Erasing, and stepping along a row, make long runs too. They take twice the presses. */
#define ROUTINE_WEIGHT 0.5
/* Rest by itself often crosses the lowest line, and seldom this one. */
#define CLEAR_LINE 1

/* Further apart as they rise, since a strong press also has more room under it. */
static const double spacings[LISTENER_LINES] = { 0, 1, 2.5, 5 };

/*
 * Takes the press that has just ended on @line. As rest rises or the muscle tires, a run moves from
 * line to line, so the press goes on from whichever run has come furthest.
 */
static bool add_press(struct listener *listener, struct run_line *line, const struct pace *pace,
		      const struct doings *doings, double now)
{
	const struct crossing *crossing = &line->crossing;
	struct burst burst =
		levels_burst(&listener->levels, pace, now - crossing->since, crossing->before);
	struct run_press press = { .from = crossing->since - crossing->before,
				   .to = crossing->since,
				   .peak = burst.peak };
	struct run best = { .presses = -1 };

	if (burst.is_knock)
		return false;
	for (size_t i = 0; i < LISTENER_LINES; i++) {
		struct run run = listener->lines[i].run;

		press.weight = doings->routine_at > run.last_end ? ROUTINE_WEIGHT : 1;
		if (run.last_end > press.from && &listener->lines[i] != line)
			continue;
		if (run_add(&run, &pace->run, press)) {
			for (size_t j = 0; j < LISTENER_LINES; j++)
				listener->lines[j].run = run;
			return true;
		}
		if (run.presses > best.presses)
			best = run;
	}
	line->run = best;
	return false;
}

static unsigned int step_runs(struct listener *listener, const struct pace *pace, bool leaking,
			      const struct doings *doings, double now)
{
	double over_rest = level_ago(&listener->levels, 0) - levels_rest(&listener->levels);
	double lowest = levels_lowest_line(&listener->levels, pace->run.lowest);
	unsigned int news = 0;

	for (size_t i = 0; i < LISTENER_LINES; i++) {
		double excess = over_rest - lowest - spacings[i] * pace->run.line_spacing;
		struct run_line *line = &listener->lines[i];
		struct crossing *crossing = &line->crossing;

		if (!crossing_step(crossing, pace, excess, now)) {
			run_wait(&line->run, &pace->run,
				 crossing->on ? crossing->since : line->run.last_end,
				 crossing->evidence_since);
		} else if (crossing->on) {
			line->leak = leaking;
			news |= i == CLEAR_LINE && !leaking ? LISTENER_EFFORT : 0;
		} else if (!line->leak && add_press(listener, line, pace, doings, now)) {
			news |= LISTENER_CALL;
		}
	}
	return news;
}

static bool opened_menu(const struct hold *hold, const struct doings *doings)
{
	return doings->menu_opened_at > hold->from;
}

static unsigned int step_hold(struct listener *listener, const struct pace *pace, bool leaking,
			      const struct doings *doings, double now)
{
	struct hold *hold = &listener->hold;
	enum hold_news news = hold_step(hold, &listener->levels, pace, now);
	bool answering = hold->answer.on || hold->answer.evidence > 0;

	if (news == HOLD_ANSWERED) {
		hold_forget(hold, now);
		return LISTENER_CALL;
	}
	/* Exercises ask for long holds. In a menu that has moved on, a press is a choice. */
	if (doings->muted || (news == HOLD_ANSWER_BEGAN && leaking) ||
	    (hold->found && !answering && opened_menu(hold, doings) && !doings->help_is_lit))
		hold_forget(hold, now);
	return 0;
}

unsigned int listener_tick(struct listener *listener, const struct pace *pace, double power,
			   bool leaking, const struct doings *doings, double now)
{
	switch (levels_add(&listener->levels, pace, power)) {
	case LEVELS_STEP:
		return step_runs(listener, pace, leaking, doings, now) |
		       step_hold(listener, pace, leaking, doings, now);
	case LEVELS_LOST:
		memset(listener->lines, 0, sizeof(listener->lines));
		listener->hold = (struct hold){};
		return LISTENER_LOST;
	default:
		return 0;
	}
}

void listener_forget_runs(struct listener *listener)
{
	for (size_t i = 0; i < LISTENER_LINES; i++)
		run_forget(&listener->lines[i].run);
}

enum stage listener_run_stage(const struct listener *listener)
{
	enum stage stage = STAGE_NONE;

	for (size_t i = 0; i < LISTENER_LINES; i++)
		stage = MAX(stage, listener->lines[i].run.stage);
	return stage;
}

enum stage listener_hold_stage(const struct listener *listener, const struct pace *pace,
			       const struct doings *doings, double now)
{
	const struct hold *hold = &listener->hold;

	/* A menu says "Help!" by itself. */
	if (!hold->found || hold->answer.on || opened_menu(hold, doings) ||
	    now - hold->to < pace->hold.warn_after)
		return STAGE_NONE;
	return STAGE_WARNING;
}
