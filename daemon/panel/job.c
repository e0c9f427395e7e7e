// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/job.h"

static void *run(void *data)
{
	struct job *job = data;
	struct error error;
	int r = job->work(&error);

	LOCK_SCOPE(&job->lock);
	if (r < 0)
		job->failure = error;
	job->running = false;
	pthread_cond_broadcast(&job->ended);
	return NULL;
}

void job_start(struct job *job)
{
	pthread_t thread;

	job->running = true;
	job->stopping = false;
	job->failure = (struct error){};
	/* The unit allows twice as many tasks as connections, so this fails only as malloc does. */
	if (pthread_create(&thread, NULL, run, job) != 0)
		abort();
	pthread_detach(thread);
}

void job_stop(struct job *job)
{
	while (job->running) {
		job->stopping = true;
		pthread_cond_wait(&job->ended, &job->lock);
	}
}

bool job_should_stop(struct job *job)
{
	LOCK_SCOPE(&job->lock);
	return job->stopping;
}
