/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The numbers by which a call is heard. Times are in seconds, and levels in decibels. */

#include "detect/activity.h"

#define PACE_TICK_SECONDS 0.01

/* The lowest line is the higher of these two above rest. */
struct lowest_line {
	double decibels;
	double scatters; /* times the scatter of the level at rest */
};

struct run_pace {
	struct lowest_line lowest;
	double line_spacing;
	double sharpest_drop; /* what is so much weaker than the press just before is a twitch */
	double longest_press, longest_gap; /* a longer one is a stumble */
	double longest_stumble; /* a longer one ends the run */
	double warn_at, call_at; /* presses */
};

struct hold_pace {
	struct lowest_line lowest;
	double shortest, longest;
	double depth; /* its line is no further under its mean */
	double least_share, longest_dip; /* over that line, and under it */
	double swing, most_swinging; /* it changes by more than @swing for at most this share */
	double least_rise; /* from the second before it to its first */
	double full_fall; /* to the pause; or else half of the way to the rest before it */
	double warn_after, answer_within; /* from its end */
	double answer_depth; /* the answer is no further under the hold's last second */
	double longest_answer;
};

struct pace {
	double step, window; /* a level is taken every @step, over the last @window */
	double rest_window; /* the shortest pause in which rest shows */
	double rest_memory; /* rest is the lowest such pause in once to twice this time */
	double clear; /* this far from a line, a level is full evidence */
	double shortest_on, shortest_off; /* of full evidence */
	struct run_pace run;
	struct hold_pace hold;
};

/* @long_press is the longest press that the person's modes ask for. */
struct pace pace_of(enum activity_kind kind, double long_press);
