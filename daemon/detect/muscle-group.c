// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/muscle-group.h"

#include <math.h>

#include "base/alloc.h"

void muscle_group_init(struct muscle_group *group, const struct detector *detector, bool graded)
{
	group->count = detector->channels.count;
	group->muscles = new0(struct muscle, group->count);
	for (size_t i = 0; i < group->count; i++) {
		muscle_init(&group->muscles[i], detector->format, detector->channels.index[i]);
		group->muscles[i].trigger.graded = graded;
	}
}

void muscle_group_clear(struct muscle_group *group)
{
	for (size_t i = 0; i < group->count; i++)
		muscle_clear(&group->muscles[i]);
	free(group->muscles);
}

void muscle_group_restart(struct muscle_group *group, const struct detector *detector,
			  const double *values)
{
	for (size_t i = 0; i < group->count; i++)
		muscle_restart(&group->muscles[i], values[detector->channels.index[i]]);
}

bool muscle_group_process(struct muscle_group *group, const struct detector *detector,
			  const double *values)
{
	bool news = false;

	for (size_t i = 0; i < group->count; i++) {
		size_t channel = detector->channels.index[i];

		if (!detector->usable[channel])
			continue;
		if (detector->guessing)
			group->muscles[i].guessed++;
		news = muscle_step(&group->muscles[i], detector->settings, values[channel]);
	}
	return news;
}

static bool leads(const struct trigger *a, const struct trigger *b)
{
	if (a->state != b->state)
		return a->state > b->state;
	return a->effort - a->press_line > b->effort - b->press_line;
}

size_t muscle_group_switch(const struct muscle_group *group, const struct detector *detector,
			   struct control *control)
{
	const struct muscle *leader = NULL;
	const struct muscle *busiest = NULL;

	for (size_t i = 0; i < group->count; i++) {
		const struct muscle *muscle = &group->muscles[i];

		if (!detector->usable[detector->channels.index[i]])
			continue;
		if (!leader || leads(&muscle->trigger, &leader->trigger))
			leader = muscle;
		if (!busiest || muscle->fatigue.presses > busiest->fatigue.presses)
			busiest = muscle;
	}
	muscle_describe(leader, control);
	control->on = muscle_is_pressed(leader);
	control->tired = busiest->fatigue.tired;
	return leader - group->muscles;
}
