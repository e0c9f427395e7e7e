/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Work that outlives the request that began it, in a thread of its own. Phones drop connections
 * whenever their screen goes off.
 */

#include "base/error.h"
#include "panel/lock.h"

struct job {
	pthread_mutex_t lock; /* guards the rest, and whatever else the job's owner says */
	pthread_cond_t ended;
	bool running, stopping;
	struct error failure; /* of the last run, or empty */
	int (*work)(struct error *error);
};

#define JOB_INITIALIZER(work_)                                                        \
	{                                                                             \
		.lock = PTHREAD_MUTEX_INITIALIZER, .ended = PTHREAD_COND_INITIALIZER, \
		.work = (work_)                                                       \
	}

/* For both, the caller holds the lock. work() runs without it, and should watch @stopping. */
void job_start(struct job *job);
void job_stop(struct job *job);

bool job_should_stop(struct job *job);
