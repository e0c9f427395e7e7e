// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/calls.h"

#include <assert.h>

#define RUN_PRESSES 15
#define USUAL_PRESSES 3
#define DIP_SECONDS 0.6
#define LOSS_SECONDS 0.06
#define MORSE_LETTERS 12
#define MOST_SYMBOLS 5
#define UNANSWERED_HOLDS 3

const char *const call_names[CALL_KINDS] = {
	[CALL_RUN] = "Fifteen frantic presses",
	[CALL_WEAK_RUN] = "at a quarter of the strength",
	[CALL_TENSE_RUN] = "relaxing only to a fifth",
	[CALL_HOLD] = "A hold of 7 to 20 s, and a press",
	[CALL_WEAK_HOLD] = "at a fifth of the strength",
	[CALL_SAGGING_HOLD] = "sagging to 30 %",
	[CALL_DIPPING_HOLD] = "with a dip of 0.6 s",
	[CALL_BROKEN_HOLD] = "across a loss of 60 ms",
};

struct range {
	double least, most;
};

static const struct timing {
	double rest;
	struct range usual, on, off, before_answer;
	struct range dot, dash, between_symbols;
	double letter_gap;
} timings[] = {
	[ACTIVITY_MUSCLE] = { 4,
			      { 1, 2 },
			      { 0.3, 0.6 },
			      { 0.45, 0.9 },
			      { 0.6, 1.2 },
			      { 0.2, 0.6 },
			      { 1, 1.4 },
			      { 0.4, 0.85 },
			      1.2 },
	[ACTIVITY_EYES] = { 12,
			    { 3, 4 },
			    { 2, 4 },
			    { 2, 4 },
			    { 2.5, 4 },
			    { 1.3, 2.7 },
			    { 3.5, 4.9 },
			    { 1.5, 2.9 },
			    6 },
};

static double draw(struct random *random, struct range range)
{
	return range.least + (range.most - range.least) * random_uniform(random);
}

static void add_part(struct script *script, struct script_part part)
{
	assert(script->count < SCRIPT_MAX_PARTS);
	script->parts[script->count++] = part;
}

void script_add(struct script *script, double seconds, double effort)
{
	add_part(script, (struct script_part){ seconds, effort, effort, false });
}

double script_seconds(const struct script *script)
{
	double seconds = 0;

	for (size_t i = 0; i < script->count; i++)
		seconds += script->parts[i].seconds;
	return seconds;
}

static void add_run(struct script *script, enum call_kind kind, const struct timing *timing,
		    struct random *random)
{
	for (int i = 0; i < RUN_PRESSES; i++) {
		script_add(script, draw(random, timing->on), kind == CALL_WEAK_RUN ? 0.25 : 1);
		script_add(script, draw(random, timing->off), kind == CALL_TENSE_RUN ? 0.2 : 0);
	}
}

static void add_hold(struct script *script, enum call_kind kind, const struct timing *timing,
		     struct random *random)
{
	double seconds = draw(random, (struct range){ 7, 20 });
	double first = seconds * draw(random, (struct range){ 0.2, 0.7 });
	double start = kind == CALL_WEAK_HOLD ? 0.2 : 1;
	double end = kind == CALL_SAGGING_HOLD ? 0.3 : start;

	if (kind == CALL_DIPPING_HOLD || kind == CALL_BROKEN_HOLD) {
		bool lost = kind == CALL_BROKEN_HOLD;
		double gap = lost ? LOSS_SECONDS : DIP_SECONDS;

		script_add(script, first, start);
		add_part(script, (struct script_part){ gap, lost, lost, lost });
		seconds -= first + gap;
	}
	add_part(script, (struct script_part){ seconds, start, end, false });
	script_add(script, draw(random, timing->before_answer), 0);
	script_add(script, draw(random, timing->on), end);
}

void script_add_call(struct script *script, enum call_kind kind, enum activity_kind body,
		     struct random *random)
{
	const struct timing *timing = &timings[body];

	script_add(script, timing->rest, 0);
	for (int i = 0; i < USUAL_PRESSES; i++) {
		script_add(script, draw(random, timing->usual), 1);
		script_add(script, timing->rest * 0.75, 0);
	}
	script->call_from = script_seconds(script);
	if (kind < CALL_HOLD)
		add_run(script, kind, timing, random);
	else
		add_hold(script, kind, timing, random);
	script_add(script, timing->rest, 0);
}

void script_add_morse(struct script *script, enum activity_kind body, bool tense,
		      struct random *random)
{
	const struct timing *timing = &timings[body];

	script_add(script, timing->rest, 0);
	for (int letter = 0; letter < MORSE_LETTERS; letter++) {
		double residue = tense && 4 * letter / MORSE_LETTERS % 2 ? 0.15 : 0;

		for (int left = 1 + random_below(random, MOST_SYMBOLS); left > 0; left--) {
			bool dash = random_below(random, 2);

			script_add(script, draw(random, dash ? timing->dash : timing->dot), 1);
			script_add(script, draw(random, timing->between_symbols), residue);
		}
		script_add(script, timing->letter_gap, residue);
	}
}

void script_add_unanswered_holds(struct script *script, enum activity_kind body,
				 struct random *random)
{
	script_add(script, timings[body].rest, 0);
	for (int i = 0; i < UNANSWERED_HOLDS; i++) {
		script_add(script, draw(random, (struct range){ 7, 10 }), 1);
		script_add(script, 1.5 * timings[body].rest, 0);
	}
}
