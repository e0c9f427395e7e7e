// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The numbers without a comment are what "make fit-help" finds on real recordings, and
 * docs/figures.md has how they do on people whom they were not fitted to.
 */
#include "help/pace.h"

/* A long press ends this long after its tone at most: the detector's delay, and a slow reaction. */
#define MUSCLE_OVERRUN 1.5
#define EYES_OVERRUN 3.5

static const struct pace muscle = {
	.step = 0.02, /* a fifteenth of the shortest press */
	.window = 0.14,
	.rest_window = 0.34,
	.rest_memory = 1.5, /* the slowest frantic press and its pause */
	.clear = 0.5,
	.shortest_on = 0.21,
	.shortest_off = 0.13,

	.run.lowest.decibels = 2.5,
	.run.lowest.scatters = 1.3,
	.run.line_spacing = 4,
	.run.sharpest_drop = 14,
	.run.longest_press = 1.1, /* frantic ones last up to 0.6 s, and the window adds to that */
	.run.longest_gap = 1.15, /* theirs are up to 0.9 s, and a Morse letter ends after 1.2 s */
	.run.longest_stumble = 2.6, /* two such gaps and a missed press */
	.run.warn_at = 10, /* time to hear it and stop */
	.run.call_at = 13, /* more than the symbols of two Morse codes */

	.hold.lowest.decibels = 2.5,
	.hold.lowest.scatters = 2.2,
	.hold.shortest = 6.5, /* as for the menu */
	.hold.longest = 25, /* likewise */
	.hold.depth = 19,
	.hold.least_share = 0.85,
	.hold.longest_dip = 1.2,
	.hold.swing = 8,
	.hold.most_swinging = 0.3,
	.hold.least_rise = 3,
	.hold.full_fall = 10,
	.hold.warn_after = 0.7, /* the menu has opened by then, if it is going to */
	.hold.answer_within = 3.5, /* to hear the warning, and react */
	.hold.answer_depth = 13,
	.hold.longest_answer = 3.5, /* a slow press, but no second hold */
};

static const struct pace eyes = {
	.step = 0.12, /* as often as the alpha detectors measure */
	.window = 0.24, /* two of their measurements */
	.rest_window = 1.2,
	.rest_memory = 6,
	.clear = 1.5,
	.shortest_on = 0.7,
	.shortest_off = 0.5,

	.run.lowest.decibels = 3,
	.run.lowest.scatters = 1.3,
	.run.line_spacing = 5,
	.run.sharpest_drop = 6,
	.run.longest_press = 6, /* closings last up to 4 s, and alpha lingers */
	.run.longest_gap = 5.5, /* openings too, and a Morse letter ends after 6 s */
	.run.longest_stumble = 12, /* two openings and a missed closing */
	.run.warn_at = 9, /* time to hear it and stop */
	.run.call_at = 12, /* more than the symbols of two Morse letters */

	.hold.lowest.decibels = 2.5,
	.hold.lowest.scatters = 1.6,
	.hold.shortest = 6.5, /* as for a muscle */
	.hold.longest = 25, /* likewise; any longer is sleep */
	.hold.depth = 12,
	.hold.least_share = 0.85,
	.hold.longest_dip = 1.2,
	.hold.swing = 6,
	.hold.most_swinging = 0.25,
	.hold.least_rise = 3,
	.hold.full_fall = 6,
	.hold.warn_after = 2, /* the menu has opened by then, if it is going to */
	.hold.answer_within = 6, /* to hear the warning, react, and for alpha to rise */
	.hold.answer_depth = 10,
	.hold.longest_answer = 6, /* a closing, but no doze */
};

struct pace pace_of(enum activity_kind kind, double long_press)
{
	struct pace pace = kind == ACTIVITY_EYES ? eyes : muscle;
	double overrun = kind == ACTIVITY_EYES ? EYES_OVERRUN : MUSCLE_OVERRUN;

	/* With very long presses set, there must still be room for a hold. */
	pace.hold.shortest = clamp(long_press + overrun, pace.hold.shortest, pace.hold.longest / 2);
	return pace;
}
