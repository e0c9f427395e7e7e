/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A queue of reports that leave in order, slowly enough for the desktop to take in each. */

#include "output/backend.h"

#define PACER_CAPACITY 8192

struct pacer {
	struct backend *backend;
	double key_time;
	struct report queue[PACER_CAPACITY];
	size_t first, count;
	/* When a report of each type last left. */
	double sent_at[REPORT_AXES + 1];
	/* The keys and buttons that have left as down, the earliest first. */
	uint16_t down[KEY_CNT];
	size_t down_count;
};

void pacer_init(struct pacer *pacer, struct backend *backend, double key_time);
size_t pacer_room(const struct pacer *pacer);
/* Needs room for one. Joins movements that are still waiting. */
void pacer_add(struct pacer *pacer, struct report report);
/* Sends what is due. An error is the backend's, and the report stays. */
int pacer_run(struct pacer *pacer, double now);
/* Drops what waits. */
void pacer_clear(struct pacer *pacer);
/* Drops what waits, and queues a release for all that has gone down, the latest first. */
void pacer_release(struct pacer *pacer);

static inline bool points_are_apart(const struct report *a, const struct report *b)
{
	return MAX(abs(a->x - b->x), abs(a->y - b->y)) > POSITION_MAX / 100;
}
