// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Two to four muscles, each on its own channel, as separate switches and levels.
 *
 * Neighbouring electrodes pick each other up. A pressed channel counts as its own muscle's work
 * only if it holds more than the strongest channel is known to leak into it. That leak is the
 * least that the channel has held in the last few presses that the strongest one led.
 */

#include "base/alloc.h"
#include "detect/gauge.h"
#include "detect/muscle-group.h"

#define MAX_MUSCLES 4
#define LEAK_MEMORY 8 /* presses */

/* Shares of the strongest channel's power. */
#define FIRST_OWN_SHARE 0.35
#define LEAST_OWN_SHARE 0.06
#define MOST_OWN_SHARE 0.6
#define LEAK_MARGIN 4
#define KEEP_FACTOR 0.5

/* In blocks. The wait lets the second muscle of a pair catch up. */
#define JOIN_BLOCKS 8
#define LEAVE_BLOCKS 20
#define LEAST_LESSON_BLOCKS 15

struct member {
	struct control *press, *level;
	struct gauge gauge;
	double power;
	bool active;
	unsigned int doubt; /* blocks that spoke against @active */

	/* Of the press under way, while this member was the strongest. */
	unsigned int led;
	double sums[MAX_MUSCLES];
	/* Into each of the others. */
	double leaks[MAX_MUSCLES][LEAK_MEMORY];
	unsigned int lessons;
};

struct muscles {
	struct muscle_group group;
	struct control *any, *both;
	struct member members[MAX_MUSCLES];
	bool paired; /* the first two came on together, and one still is */
};

static int muscles_create(struct detector *detector, struct error *error)
{
	size_t count = detector->channels.count;
	struct muscles *muscles;
	char part[CONTROL_NAME_SIZE];

	if (count < 2 || count > MAX_MUSCLES)
		return fail(error, EINVAL,
			    "the detector muscles reads 2 to %d channels, not %zu. "
			    "Name one channel for each muscle, as in 1,2.",
			    MAX_MUSCLES, count);

	muscles = detector->state = new0(struct muscles, 1);
	/* One muscle may be the fallback for another. */
	detector->any_channel_will_do = true;
	muscle_group_init(&muscles->group, detector, true);
	muscles->any = detector_add_control(detector, CONTROL_SWITCH, NULL);
	for (size_t i = 0; i < count; i++) {
		snprintf(part, sizeof(part), "%zu", i + 1);
		muscles->members[i].press = detector_add_control(detector, CONTROL_SWITCH, part);
	}
	muscles->both = detector_add_control(detector, CONTROL_SWITCH, "both");
	for (size_t i = 0; i < count; i++) {
		snprintf(part, sizeof(part), "level%zu", i + 1);
		muscles->members[i].level = detector_add_control(detector, CONTROL_AXIS, part);
	}
	return 0;
}

static void muscles_destroy(void *state)
{
	struct muscles *muscles = state;

	muscle_group_clear(&muscles->group);
	free(muscles);
}

static void forget_press(struct member *member)
{
	member->led = 0;
	memset(member->sums, 0, sizeof(member->sums));
}

static void muscles_restart(struct detector *detector, const double *values)
{
	struct muscles *muscles = detector->state;

	muscle_group_restart(&muscles->group, detector, values);
	muscles->paired = false;
	for (size_t i = 0; i < MAX_MUSCLES; i++) {
		muscles->members[i].active = false;
		muscles->members[i].doubt = 0;
		forget_press(&muscles->members[i]);
	}
}

/* The share of @leader's power beyond which channel @other is more than a leak. */
static double own_share(const struct member *leader, size_t other)
{
	double least = 1;

	if (!leader->lessons)
		return FIRST_OWN_SHARE;
	for (size_t i = 0; i < MIN(leader->lessons, LEAK_MEMORY); i++)
		least = MIN(least, leader->leaks[other][i]);
	return clamp(LEAK_MARGIN * least, LEAST_OWN_SHARE, MOST_OWN_SHARE);
}

static void learn_leaks(struct muscles *muscles, size_t strongest)
{
	struct member *leader = &muscles->members[strongest];

	leader->led += leader->active;
	for (size_t i = 0; leader->active && i < MAX_MUSCLES; i++)
		leader->sums[i] += muscles->members[i].power;

	for (size_t i = 0; i < muscles->group.count; i++) {
		struct member *member = &muscles->members[i];

		if (member->active || !member->led)
			continue;
		if (member->led >= LEAST_LESSON_BLOCKS && member->sums[i] > 0) {
			for (size_t j = 0; j < MAX_MUSCLES; j++)
				member->leaks[j][member->lessons % LEAK_MEMORY] =
					member->sums[j] / member->sums[i];
			member->lessons++;
		}
		forget_press(member);
	}
}

static void judge_member(struct muscles *muscles, size_t position, const struct member *leader)
{
	const struct muscle *muscle = &muscles->group.muscles[position];
	const struct trigger *trigger = &muscle->trigger;
	struct member *member = &muscles->members[position];
	double needed = own_share(leader, position) * leader->power;
	bool doubted;

	if (!muscle_is_pressed(muscle)) {
		member->active = false;
		member->doubt = 0;
		return;
	}
	if (member->active)
		doubted = member->power < KEEP_FACTOR * needed;
	else
		doubted = member->power > needed && trigger->effort > trigger->release_line;
	member->doubt = doubted ? member->doubt + 1 : 0;
	if (member->doubt >= (member->active ? LEAVE_BLOCKS : JOIN_BLOCKS)) {
		member->active = !member->active;
		member->doubt = 0;
	}
}

static void publish(struct muscles *muscles, struct detector *detector)
{
	const struct member *pair = muscles->members;
	bool available = true;

	muscles->paired = (pair[0].active && pair[1].active) ||
			  (muscles->paired && (pair[0].active || pair[1].active));
	muscle_group_switch(&muscles->group, detector, muscles->any);

	for (size_t i = 0; i < muscles->group.count; i++) {
		const struct muscle *muscle = &muscles->group.muscles[i];
		struct member *member = &muscles->members[i];
		bool partner_coming = i < 2 && !member->press->on && pair[1 - i].doubt > 0;

		muscle_describe(muscle, member->press);
		member->press->delay += JOIN_BLOCKS * ENVELOPE_SECONDS;
		member->press->on =
			member->active && !(i < 2 && muscles->paired) && !partner_coming;
		gauge_step(&member->gauge, detector, ENVELOPE_SECONDS, member->power,
			   muscle_rest_power(muscle), member->press, member->level);
		available &= i >= 2 || member->press->available;
	}

	/* The weaker of the pair decides, so the meter shows that one. */
	muscle_describe(&muscles->group.muscles[pair[1].power < pair[0].power], muscles->both);
	muscles->both->delay = pair[0].press->delay;
	muscles->both->available = available;
	muscles->both->on = muscles->paired && available;
}

static void muscles_process(struct detector *detector, const double *values)
{
	struct muscles *muscles = detector->state;
	size_t strongest = 0;

	if (!muscle_group_process(&muscles->group, detector, values))
		return;
	for (size_t i = 0; i < muscles->group.count; i++) {
		bool usable = detector->usable[detector->channels.index[i]];

		muscles->members[i].power =
			usable ? muscle_added_power(&muscles->group.muscles[i]) : 0;
		if (muscles->members[i].power > muscles->members[strongest].power)
			strongest = i;
	}
	for (size_t i = 0; i < muscles->group.count; i++)
		judge_member(muscles, i, &muscles->members[strongest]);
	learn_leaks(muscles, strongest);
	publish(muscles, detector);
}

const struct detector_type muscles_detector = {
	.name = "muscles",
	.least_rate = MUSCLE_LEAST_RATE,
	.create = muscles_create,
	.destroy = muscles_destroy,
	.restart = muscles_restart,
	.process = muscles_process,
};
