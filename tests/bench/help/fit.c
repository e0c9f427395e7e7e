// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finds the numbers of daemon/help/pace.c on real recordings, by trying one step at a time. It
 * first fits them to half of the people and judges them on the other half, each way round.
 */

#include <math.h>

#include "base/text.h"
#include "bench/help/traces.h"
#include "help/listener.h"

#define FOLDS 2
#define EVERYONE FOLDS
#define SWEEPS 3
/* A step that gains less is taken for chance. */
#define LEAST_GAIN 0.3
/* One gesture may be heard on several lines. */
#define SAME_CALL_SECONDS 5
#define MAX_SETS 16

static const struct trace_set muscle_sets[] = {
	{ "switch-clean", USE_CALLS, 4, 1, 0 },
	{ "switch-light", USE_CALLS, 1, 0.4, 0 },
	{ "switch-units", USE_CALLS, 1, 0.2, 0 },
	{ "switch-als", USE_CALLS, 2, 0.1, 0 },
	{ "switch-brow", USE_AS_RECORDED, 1, 2, 0.25 },
	{ "switch-chest", USE_AS_RECORDED, 1, 2, 0.5 },
	{ "switch-idle", USE_AS_RECORDED, 1, 2, 0.15 },
	{ "switch-heart", USE_AS_RECORDED, 1, 1, 0.25 },
	{ "switch-clean", USE_MORSE, 6, 1.5, 0.1 },
	{ "switch-clean", USE_UNANSWERED_HOLDS, 2, 0.5, 0 },
	{},
};

static const struct trace_set eyes_sets[] = {
	{ "alpha", USE_CALLS, 4, 0.6, 0 },
	{ "alpha-more", USE_CALLS, 4, 0.6, 0 },
	{ "alpha-onset", USE_CALLS, 4, 0.6, 0 },
	{ "alpha-idle", USE_AS_RECORDED, 1, 3, 0.3 },
	{ "alpha", USE_MORSE, 2, 1.5, 0.1 },
	{ "alpha-more", USE_MORSE, 2, 1.5, 0.1 },
	{ "alpha-onset", USE_MORSE, 2, 1.5, 0.1 },
	{ "alpha-onset", USE_UNANSWERED_HOLDS, 4, 0.5, 0 },
	{},
};

/* The start is a guess. A step of 0 keeps the number that pace.c has. */
struct range {
	double start, step, least, most;
};

#define KNOB(member, ...)                               \
	{                                               \
#member, offsetof(struct pace, member), \
		{                                       \
			__VA_ARGS__                     \
		}                                       \
	}

/* For a muscle, and for the eyes. The bounds keep a heartbeat out, and weak simulated calls in. */
static const struct knob {
	const char *name;
	size_t offset;
	struct range ranges[2];
} knobs[] = {
	KNOB(window, { 0.12, 0.02, 0.08, 0.14 }, {}),
	KNOB(rest_window, { 0.3, 0.04, 0.22, 0.34 }, { 1.2, 0.24, 0.72, 1.2 }),
	KNOB(rest_memory, {}, { 8, 2, 6, 12 }),
	KNOB(clear, { 1, 0.5, 0.5, 2 }, { 1.5, 0.5, 0.5, 1.5 }),
	KNOB(shortest_on, { 0.23, 0.02, 0.21, 0.27 }, { 0.7, 0.1, 0.3, 0.7 }),
	KNOB(shortest_off, { 0.13, 0.04, 0.09, 0.21 }, { 0.5, 0.1, 0.3, 0.5 }),
	KNOB(run.lowest.decibels, { 2.5, 0.5, 1.5, 4 }, { 3, 1, 2, 4 }),
	KNOB(run.lowest.scatters, { 1.3, 0.3, 0.7, 2.2 }, { 1, 0.3, 0.1, 2.2 }),
	KNOB(run.line_spacing, { 4, 1, 3, 5 }, { 4, 1, 2, 5 }),
	KNOB(run.sharpest_drop, { 14, 3, 8, 17 }, { 8, 1, 6, 9 }),
	KNOB(hold.lowest.decibels, { 2.5, 0.5, 1.5, 5 }, { 2.5, 0.5, 1.5, 2.5 }),
	KNOB(hold.lowest.scatters, { 2.2, 0.3, 1, 3.1 }, { 1, 0.3, 0.1, 2.2 }),
	KNOB(hold.depth, { 13, 3, 10, 22 }, { 10, 2, 10, 16 }),
	KNOB(hold.least_share, { 0.85, 0.05, 0.7, 0.85 }, { 0.85, 0.03, 0.7, 0.85 }),
	KNOB(hold.longest_dip, { 1.2, 0.3, 0.9, 2.1 }, { 1.2, 0.3, 0.9, 2.4 }),
	KNOB(hold.swing, { 8, 1, 4, 12 }, { 8, 1, 4, 12 }),
	KNOB(hold.most_swinging, { 0.3, 0.05, 0.2, 0.5 }, { 0.3, 0.05, 0.2, 0.5 }),
	KNOB(hold.least_rise, { 3, 1, 1, 6 }, { 2, 1, 1, 6 }),
	KNOB(hold.full_fall, { 10, 2, 6, 12 }, { 6, 2, 2, 12 }),
	KNOB(hold.answer_depth, { 10, 3, 7, 16 }, { 10, 3, 4, 13 }),
};

struct tally {
	int heard[2][CALL_KINDS], made[2][CALL_KINDS]; /* unsteady, and steady */
	int alarms, warnings;
	double seconds;
};

static enum activity_kind body;
static const struct trace_set *sets;
static struct traces traces;

static void play(const struct trace *trace, const struct pace *pace, struct tally *tally)
{
	static const struct doings idle;
	static struct listener listener;
	bool calling = trace->set->use == USE_CALLS, warned = false;
	double called_at = -INFINITY;

	memset(&listener, 0, sizeof(listener));
	for (size_t i = 0; i < trace->count && !(calling && called_at > 0); i++) {
		double now = (i + 1) * PACE_TICK_SECONDS;
		bool warning;

		if (listener_tick(&listener, pace, trace->powers[i], false, &idle, now) &
		    LISTENER_CALL) {
			tally->alarms += now > called_at + SAME_CALL_SECONDS;
			called_at = now;
		}
		warning = !calling &&
			  (listener_run_stage(&listener) == STAGE_WARNING ||
			   listener_hold_stage(&listener, pace, &idle, now) == STAGE_WARNING);
		tally->warnings += warning && !warned;
		warned = warning;
	}
	tally->made[trace->steady][trace->kind]++;
	tally->heard[trace->steady][trace->kind] += called_at > trace->call_from;
	tally->seconds += trace->count * PACE_TICK_SECONDS;
}

static void play_fold(const struct pace *pace, int fold, struct tally tallies[MAX_SETS])
{
	for (const struct trace *trace = traces.items; trace < traces.items + traces.count;
	     trace++) {
		if (fold == EVERYONE || trace->person % FOLDS == fold)
			play(trace, pace, &tallies[trace->set - sets]);
	}
}

static double score(const struct pace *pace, int fold)
{
	struct tally tallies[MAX_SETS] = {};
	double sum = 0;

	play_fold(pace, fold, tallies);
	for (size_t i = 0; sets[i].folder; i++) {
		const struct tally *tally = &tallies[i];
		double cost =
			sets[i].weight * tally->alarms + sets[i].warning_weight * tally->warnings;
		double heard = 0, made = 0;

		for (int kind = 0; kind < CALL_KINDS; kind++) {
			heard += tally->heard[0][kind] + tally->heard[1][kind];
			made += tally->made[0][kind] + tally->made[1][kind];
		}
		if (sets[i].use == USE_CALLS)
			sum += sets[i].weight * 100 * heard / made;
		else
			sum -= cost * (fold == EVERYONE ? 1 : FOLDS);
	}
	return sum;
}

static double *number_of(struct pace *pace, const struct knob *knob)
{
	return (double *)((char *)pace + knob->offset);
}

/* Takes one step if that is better. */
static bool try_step(struct pace *pace, const struct knob *knob, int way, int fold, double *best)
{
	const struct range *range = &knob->ranges[body];
	struct pace tried = *pace;
	double value = *number_of(&tried, knob) += way * range->step, result;

	if (!range->step || value < range->least - 1e-9 || value > range->most + 1e-9)
		return false;
	result = score(&tried, fold);
	if (result < *best + LEAST_GAIN)
		return false;
	*pace = tried;
	*best = result;
	return true;
}

static struct pace fit(int fold)
{
	struct pace pace = pace_of(body, 0);
	bool moved = true;
	double best;

	for (const struct knob *knob = knobs; knob < knobs + ARRAY_SIZE(knobs); knob++) {
		if (knob->ranges[body].step)
			*number_of(&pace, knob) = knob->ranges[body].start;
	}
	best = score(&pace, fold);
	for (int sweep = 0; sweep < SWEEPS && moved; sweep++) {
		moved = false;
		for (const struct knob *knob = knobs; knob < knobs + ARRAY_SIZE(knobs); knob++)
			moved |= try_step(&pace, knob, -1, fold, &best) ||
				 try_step(&pace, knob, 1, fold, &best);
	}
	return pace;
}

static void print_tallies(const struct tally *tallies)
{
	static const char *const uses[] = { [USE_AS_RECORDED] = "as recorded",
					    [USE_MORSE] = "sending Morse",
					    [USE_UNANSWERED_HOLDS] = "holds with no press" };

	for (size_t i = 0; sets[i].folder; i++) {
		const struct tally *tally = &tallies[i];

		if (sets[i].use != USE_CALLS) {
			printf("%s, %s: %d alarms and %d warnings in %.1f hours\n", sets[i].folder,
			       uses[sets[i].use], tally->alarms, tally->warnings,
			       tally->seconds / 3600);
			continue;
		}
		printf("%s: %% heard of %d, steady and unsteady\n", sets[i].folder,
		       tally->made[0][0]);
		for (int kind = 0; kind < CALL_KINDS; kind++)
			printf("  %3.0f %3.0f  %s\n",
			       100.0 * tally->heard[1][kind] / tally->made[1][kind],
			       100.0 * tally->heard[0][kind] / tally->made[0][kind],
			       call_names[kind]);
	}
}

int main(int argc, char **argv)
{
	struct tally held_out[MAX_SETS] = {};
	struct error error;
	struct pace pace;

	if (argc != 3) {
		fputs("usage: fit-help muscle|eyes FOLDER-OF-SETS\n", stderr);
		return 2;
	}
	body = streq(argv[1], "eyes") ? ACTIVITY_EYES : ACTIVITY_MUSCLE;
	sets = body == ACTIVITY_EYES ? eyes_sets : muscle_sets;
	for (size_t i = 0; sets[i].folder; i++) {
		if (traces_add(&traces, argv[2], &sets[i], body, &error) < 0) {
			fprintf(stderr, "fit-help: %s\n", error.message);
			return EXIT_FAILURE;
		}
	}

	for (int fold = 0; fold < FOLDS; fold++) {
		pace = fit(fold);
		play_fold(&pace, 1 - fold, held_out);
	}
	puts("On people whom the numbers were not fitted to:");
	print_tallies(held_out);
	fflush(stdout);

	pace = fit(EVERYONE);
	puts("Fitted to everyone:");
	for (const struct knob *knob = knobs; knob < knobs + ARRAY_SIZE(knobs); knob++)
		printf("\t.%s = %g,\n", knob->name, *number_of(&pace, knob));
	traces_clear(&traces);
	return EXIT_SUCCESS;
}
