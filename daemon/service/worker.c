// SPDX-License-Identifier: GPL-2.0-or-later
#include "service/worker.h"

#include <pthread.h>
#include <sys/eventfd.h>

#include "base/alloc.h"

struct worker {
	pthread_t thread;
	sd_event_source *watch;
	int wake_fd;

	pthread_mutex_t lock; /* guards everything below */
	pthread_cond_t changed;
	/* One list: the jobs that have run, then from @waiting on those that have not. */
	struct job *first, *waiting;
	bool stopping;
};

static void *run_jobs(void *context)
{
	struct worker *worker = context;

	/* The service runs at real-time priority, which is not for parsing and writing files. */
	pthread_setschedparam(pthread_self(), SCHED_OTHER, &(struct sched_param){});

	pthread_mutex_lock(&worker->lock);
	while (!worker->stopping) {
		struct job *job = worker->waiting;

		if (!job) {
			pthread_cond_wait(&worker->changed, &worker->lock);
			continue;
		}
		pthread_mutex_unlock(&worker->lock);
		job->result = job->run(job);
		pthread_mutex_lock(&worker->lock);
		worker->waiting = job->next;
		pthread_cond_broadcast(&worker->changed);
		eventfd_write(worker->wake_fd, 1);
	}
	pthread_mutex_unlock(&worker->lock);
	return NULL;
}

static bool complete_one(struct worker *worker)
{
	struct job *job;

	pthread_mutex_lock(&worker->lock);
	job = worker->first == worker->waiting ? NULL : worker->first;
	if (job)
		worker->first = job->next;
	pthread_mutex_unlock(&worker->lock);

	if (job)
		job->done(job);
	return job != NULL;
}

static int on_wake(sd_event_source *watch, int fd, uint32_t ready, void *context)
{
	eventfd_t count;

	eventfd_read(fd, &count);
	while (complete_one(context))
		continue;
	return 0;
}

int worker_new(sd_event *loop, struct worker **ret)
{
	struct worker *worker = new0(struct worker, 1);
	pthread_mutexattr_t inherit;
	int r;

	pthread_mutexattr_init(&inherit);
	pthread_mutexattr_setprotocol(&inherit, PTHREAD_PRIO_INHERIT);
	pthread_mutex_init(&worker->lock, &inherit);
	pthread_cond_init(&worker->changed, NULL);
	worker->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	r = sd_event_add_io(loop, &worker->watch, worker->wake_fd, EPOLLIN, on_wake, worker);
	if (r >= 0)
		r = -pthread_create(&worker->thread, NULL, run_jobs, worker);
	if (r < 0) {
		sd_event_source_unref(worker->watch);
		closep(&worker->wake_fd);
		free(worker);
		return r;
	}
	*ret = worker;
	return 0;
}

void worker_free(struct worker *worker)
{
	if (!worker)
		return;
	pthread_mutex_lock(&worker->lock);
	worker->stopping = true;
	pthread_cond_broadcast(&worker->changed);
	pthread_mutex_unlock(&worker->lock);
	pthread_join(worker->thread, NULL);
	sd_event_source_disable_unref(worker->watch);
	close(worker->wake_fd);
	free(worker);
}

void worker_submit(struct worker *worker, struct job *job)
{
	struct job **end = &worker->first;

	job->next = NULL;
	pthread_mutex_lock(&worker->lock);
	while (*end)
		end = &(*end)->next;
	*end = job;
	worker->waiting = worker->waiting ?: job;
	pthread_cond_broadcast(&worker->changed);
	pthread_mutex_unlock(&worker->lock);
}

static void wait_for_jobs(struct worker *worker)
{
	pthread_mutex_lock(&worker->lock);
	while (worker->waiting)
		pthread_cond_wait(&worker->changed, &worker->lock);
	pthread_mutex_unlock(&worker->lock);
}

void worker_finish(struct worker *worker)
{
	do
		wait_for_jobs(worker);
	while (complete_one(worker));
}
