/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* The three EMG switches of Haberman (2016), with the author's constants. */

#include "detect/detector.h"
#include "signal/biquad.h"
#include "signal/running.h"

#define HABERMAN_SECONDS 0.05 /* one block */

enum haberman_method {
	HABERMAN_RATIO,
	HABERMAN_DEVIATION,
	HABERMAN_FIXED,
};

struct haberman {
	enum haberman_method method;
	struct cascade band;
	struct cascade_state filters[MAX_CHANNELS];

	size_t block_frames, frames;
	double block_sum;
	unsigned int blocks; /* since the restart, until it has settled */

	double level, base, deviation;
	struct moments opening; /* of the level, in the opening rest */
	bool opening_over;
	unsigned int crossed, held; /* in blocks */
};

void haberman_init(struct haberman *haberman, enum haberman_method method, double rate);
void haberman_restart(struct haberman *haberman, const struct detector *detector,
		      const double *values);
/* Returns whether a block ended, and so @control was brought up to date. */
bool haberman_process(struct haberman *haberman, const struct detector *detector,
		      const double *values, struct control *control);
