// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/emg/channel-bank.h"

#include <math.h>

#include "base/alloc.h"

void emg_bank_init(struct emg_bank *bank, struct detector *detector, unsigned int flags)
{
	bool unnamed = (flags & EMG_ONE_MUSCLE) && !detector->settings->channels[0];

	detector->any_channel_will_do = unnamed;
	bank->count = detector->channels.count;
	bank->channels = new0(struct emg_channel, bank->count);
	for (size_t i = 0; i < bank->count; i++) {
		struct activity *activity = detector_add_activity(detector, ACTIVITY_MUSCLE,
								  detector->channels.index[i]);

		activity->unnamed = unnamed;
		bank->activities = bank->activities ?: activity;
		emg_channel_init(&bank->channels[i], detector->format, detector->channels.index[i]);
		bank->channels[i].trigger.graded = flags & EMG_GRADED;
	}
}

void emg_bank_clear(struct emg_bank *bank)
{
	for (size_t i = 0; i < bank->count; i++)
		emg_channel_clear(&bank->channels[i]);
	free(bank->channels);
}

void emg_bank_restart(struct emg_bank *bank, const struct detector *detector, const double *values)
{
	for (size_t i = 0; i < bank->count; i++)
		emg_channel_restart(&bank->channels[i], values[detector->channels.index[i]]);
}

bool emg_bank_process(struct emg_bank *bank, const struct detector *detector, const double *values)
{
	bool block_ended = false;

	for (size_t i = 0; i < bank->count; i++) {
		size_t channel = detector->channels.index[i];

		if (!detector->usable[channel])
			continue;
		if (detector->guessing)
			bank->channels[i].guessed++;
		block_ended =
			emg_channel_step(&bank->channels[i], detector->settings, values[channel]);
		if (block_ended && !detector->guessing)
			bank->activities[i].power = bank->channels[i].envelope.power;
	}
	return block_ended;
}

static bool leads(const struct trigger *a, const struct trigger *b)
{
	if (a->state != b->state)
		return a->state > b->state;
	return a->effort - a->press_line > b->effort - b->press_line;
}

size_t emg_bank_set_switch(const struct emg_bank *bank, const struct detector *detector,
			   struct control *control)
{
	const struct emg_channel *leader = NULL;
	const struct emg_channel *busiest = NULL;

	for (size_t i = 0; i < bank->count; i++) {
		const struct emg_channel *emg = &bank->channels[i];

		if (!detector->usable[detector->channels.index[i]])
			continue;
		if (!leader || leads(&emg->trigger, &leader->trigger))
			leader = emg;
		if (!busiest || emg->fatigue.presses > busiest->fatigue.presses)
			busiest = emg;
	}
	emg_channel_describe(leader, control);
	control->on = emg_channel_is_pressed(leader);
	control->tired = busiest->fatigue.tired;
	return leader - bank->channels;
}
