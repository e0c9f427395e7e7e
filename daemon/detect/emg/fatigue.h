/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* How far a muscle's presses have fallen, in median frequency and in size, since it was fresh. */

#include "base/macro.h"

struct fatigue_marks {
	double median_hz, level_db;
};

/* Starts zeroed. */
struct fatigue {
	unsigned int presses;
	struct fatigue_marks fresh, recent;
	double share; /* 0 fresh, 1 spent */
	bool tired;
};

void fatigue_add_press(struct fatigue *fatigue, struct fatigue_marks press);
