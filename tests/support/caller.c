// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/caller.h"

#include "support/test.h"

/* The slowest rate that keeps most of the band of EMG. */
#define MUSCLE_RATE 500
/* For how long an effort that changes is kept steady. */
#define RAMP_STEP_SECONDS 0.05

void caller_start(struct caller *caller, const char *assignments, enum generator_kind kind,
		  size_t channels, uint64_t seed)
{
	struct person *person = &caller->person;
	struct error error;

	person_init(person, NULL, kind);
	person->body.channels = channels;
	person->body.seed = seed;
	if (kind != GENERATOR_ALPHA)
		person->body.rate = MUSCLE_RATE;
	person_start(person);
	assert_works(appliance_start(&caller->appliance, assignments, &person->format, &error));
}

void caller_stop(struct caller *caller)
{
	appliance_stop(&caller->appliance);
	person_stop(&caller->person);
}

void caller_wait(struct caller *caller, double seconds)
{
	for (long left = lround(seconds * caller->person.body.rate); left > 0; left--)
		pipeline_process(caller->appliance.pipeline, person_step(&caller->person));
}

const struct activity *caller_activity(const struct caller *caller, size_t index)
{
	const struct activities *activities =
		detectors_activities(caller->appliance.pipeline->detectors);

	return &activities->items[index % activities->count];
}

static void work(struct caller *caller, size_t index, double effort, double seconds)
{
	const struct activity *activity = caller_activity(caller, index);

	if (activity->kind == ACTIVITY_EYES)
		person_close_eyes(&caller->person, effort);
	else
		caller->person.drive.effort[activity->channel] = effort;
	caller_wait(caller, seconds);
}

void caller_press(struct caller *caller, size_t index, double seconds, double pause)
{
	work(caller, index, 1, seconds);
	work(caller, index, 0, pause);
}

void caller_follow(struct caller *caller, size_t index, const struct script *script)
{
	for (const struct script_part *part = script->parts; part < script->parts + script->count;
	     part++) {
		long steps = part->from == part->to ? 1 : lround(part->seconds / RAMP_STEP_SECONDS);

		if (part->lost)
			person_lose(&caller->person, part->seconds);
		for (long i = 0; i < steps && !part->lost; i++)
			work(caller, index, part->from + (part->to - part->from) * i / steps,
			     part->seconds / steps);
	}
}
