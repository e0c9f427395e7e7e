// SPDX-License-Identifier: GPL-2.0-or-later
#include "help/dead-muscle.h"

#include <math.h>

/* So many efforts show that the electrodes were moved to this channel. */
#define PROOF_EFFORTS 3
/* 50 uV. A relaxed muscle gives under 20, and an open input far more. */
#define LOUDEST_REST_DB 34
/* Two channels with electrodes rest within this of each other. */
#define ALIKE_DB 6
/* 3 s. An open input that drifts through the usable range stays in it for less. */
#define WORKED_STEPS 150

struct survey {
	size_t dead, alive;
	unsigned int most_efforts;
	double quietest_dead; /* of those that had worked */
};

void dead_muscle_note(const struct activities *activities, struct heard_channel *channels,
		      size_t index, unsigned int news)
{
	struct heard_channel *channel = &channels[index];

	channel->worked |= channel->listener.levels.count > WORKED_STEPS;
	if (news & LISTENER_EFFORT) {
		channel->efforts++;
		channel->efforts_since_loss++;
	}
	for (size_t i = 0; (news & LISTENER_LOST) && i < activities->count; i++)
		channels[i].efforts_since_loss = 0;
}

static bool belongs(const struct activity *activity, size_t input)
{
	return activity->unnamed && activity->input == input;
}

static bool has_muscle(const struct heard_channel *channel, const struct survey *survey)
{
	if (channel->efforts_since_loss >= PROOF_EFFORTS)
		return true;
	if (survey->most_efforts > 0)
		return 2 * channel->efforts >= survey->most_efforts;
	/* Nobody has pressed yet, so go by the signal at rest. */
	return levels_rest(&channel->listener.levels) <
	       MIN(LOUDEST_REST_DB, survey->quietest_dead - ALIKE_DB);
}

bool dead_muscle_in(const struct activities *activities, const struct heard_channel *channels,
		    size_t input)
{
	struct survey survey = { .quietest_dead = INFINITY };

	for (size_t i = 0; i < activities->count; i++) {
		bool alive = activities->items[i].power > 0;

		if (!belongs(&activities->items[i], input))
			continue;
		survey.alive += alive;
		survey.dead += !alive;
		survey.most_efforts = MAX(survey.most_efforts, channels[i].efforts);
		if (!alive && channels[i].worked)
			survey.quietest_dead = MIN(survey.quietest_dead,
						   levels_rest(&channels[i].listener.levels));
	}
	if (!survey.dead || !survey.alive)
		return false;
	for (size_t i = 0; i < activities->count; i++) {
		if (belongs(&activities->items[i], input) && activities->items[i].power > 0 &&
		    has_muscle(&channels[i], &survey))
			return false;
	}
	return true;
}
