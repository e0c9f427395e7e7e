/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* A thread for the disk, so that a slow card never holds up a click. Jobs run in order. */

#include <systemd/sd-event.h>

#include "base/error.h"

/* Embed it in a struct with the job's data. */
struct job {
	int (*run)(struct job *job); /* on the thread */
	void (*done)(struct job *job); /* on the loop; frees the job */
	int result;
	struct error error;
	struct job *next;
};

struct worker;

int worker_new(sd_event *loop, struct worker **ret);
/* Call worker_finish() first. */
void worker_free(struct worker *worker);

void worker_submit(struct worker *worker, struct job *job);
/* Waits until every job has run, and makes the done calls. */
void worker_finish(struct worker *worker);
