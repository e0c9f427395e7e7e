// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Detector=muscles: two to four muscles, each on its own channel, as separate switches and levels.
 *
 * Neighbouring electrodes pick each other up. A pressed channel counts as its own muscle's work
 * only if it holds more than the strongest channel is known to leak into it. That leak is the
 * least that the channel has held in the last few presses that the strongest one led.
 */

#include "base/alloc.h"
#include "detect/emg/channel-bank.h"
#include "detect/emg/effort-axis.h"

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
#define LEAST_LEAK_BLOCKS 15

struct muscle {
	struct control *press, *level;
	struct effort_axis effort;
	double power;
	bool active;
	unsigned int contrary_blocks; /* in a row, in which the power contradicted @active */

	/* Of the press under way, while this muscle was the strongest. */
	unsigned int led_blocks;
	double sums[MAX_MUSCLES];
	/* The share of its power that reached each channel, in its latest presses. */
	double leaks[MAX_MUSCLES][LEAK_MEMORY];
	unsigned int leaks_measured;
};

struct multi_muscle {
	struct emg_bank bank;
	struct control *any, *both;
	struct muscle muscles[MAX_MUSCLES];
	bool paired; /* the first two were active together, and one of them still is */
};

static int multi_muscle_create(struct detector *detector, struct error *error)
{
	size_t count = detector->channels.count;
	struct multi_muscle *multi;
	char part[CONTROL_NAME_SIZE];

	if (count < 2 || count > MAX_MUSCLES)
		return fail(error, EINVAL,
			    "the detector muscles reads 2 to %d channels, not %zu. "
			    "Name one channel for each muscle, as in 1,2.",
			    MAX_MUSCLES, count);

	multi = detector->state = new0(struct multi_muscle, 1);
	emg_bank_init(&multi->bank, detector, EMG_GRADED);
	/* One muscle may be the fallback for another. */
	detector->any_channel_will_do = true;
	multi->any = detector_add_control(detector, CONTROL_SWITCH, NULL);
	for (size_t i = 0; i < count; i++) {
		snprintf(part, sizeof(part), "%zu", i + 1);
		multi->muscles[i].press = detector_add_control(detector, CONTROL_SWITCH, part);
	}
	multi->both = detector_add_control(detector, CONTROL_SWITCH, "both");
	for (size_t i = 0; i < count; i++) {
		snprintf(part, sizeof(part), "level%zu", i + 1);
		multi->muscles[i].level = detector_add_control(detector, CONTROL_AXIS, part);
	}
	return 0;
}

static void multi_muscle_destroy(void *state)
{
	struct multi_muscle *multi = state;

	emg_bank_clear(&multi->bank);
	free(multi);
}

static void forget_press(struct muscle *muscle)
{
	muscle->led_blocks = 0;
	memset(muscle->sums, 0, sizeof(muscle->sums));
}

static void multi_muscle_restart(struct detector *detector, const double *values)
{
	struct multi_muscle *multi = detector->state;

	emg_bank_restart(&multi->bank, detector, values);
	multi->paired = false;
	for (size_t i = 0; i < MAX_MUSCLES; i++) {
		multi->muscles[i].active = false;
		multi->muscles[i].contrary_blocks = 0;
		forget_press(&multi->muscles[i]);
	}
}

/* The share of @leader's power beyond which channel @other is more than a leak. */
static double own_share(const struct muscle *leader, size_t other)
{
	double least = 1;

	if (!leader->leaks_measured)
		return FIRST_OWN_SHARE;
	for (size_t i = 0; i < MIN(leader->leaks_measured, LEAK_MEMORY); i++)
		least = MIN(least, leader->leaks[other][i]);
	return clamp(LEAK_MARGIN * least, LEAST_OWN_SHARE, MOST_OWN_SHARE);
}

static void learn_leaks(struct multi_muscle *multi, size_t strongest)
{
	struct muscle *leader = &multi->muscles[strongest];

	leader->led_blocks += leader->active;
	for (size_t i = 0; leader->active && i < MAX_MUSCLES; i++)
		leader->sums[i] += multi->muscles[i].power;

	for (size_t i = 0; i < multi->bank.count; i++) {
		struct muscle *muscle = &multi->muscles[i];

		if (muscle->active || !muscle->led_blocks)
			continue;
		if (muscle->led_blocks >= LEAST_LEAK_BLOCKS && muscle->sums[i] > 0) {
			for (size_t j = 0; j < MAX_MUSCLES; j++)
				muscle->leaks[j][muscle->leaks_measured % LEAK_MEMORY] =
					muscle->sums[j] / muscle->sums[i];
			muscle->leaks_measured++;
		}
		forget_press(muscle);
	}
}

static void update_active(struct multi_muscle *multi, size_t position, const struct muscle *leader)
{
	const struct emg_channel *emg = &multi->bank.channels[position];
	const struct trigger *trigger = &emg->trigger;
	struct muscle *muscle = &multi->muscles[position];
	double needed = own_share(leader, position) * leader->power;
	bool contrary;

	if (!emg_channel_is_pressed(emg)) {
		muscle->active = false;
		muscle->contrary_blocks = 0;
		return;
	}
	if (muscle->active)
		contrary = muscle->power < KEEP_FACTOR * needed;
	else
		contrary = muscle->power > needed && trigger->effort > trigger->release_line;
	muscle->contrary_blocks = contrary ? muscle->contrary_blocks + 1 : 0;
	if (muscle->contrary_blocks >= (muscle->active ? LEAVE_BLOCKS : JOIN_BLOCKS)) {
		muscle->active = !muscle->active;
		muscle->contrary_blocks = 0;
	}
}

static void publish(struct multi_muscle *multi, struct detector *detector)
{
	const struct muscle *pair = multi->muscles;
	bool available = true;

	multi->paired = (pair[0].active && pair[1].active) ||
			(multi->paired && (pair[0].active || pair[1].active));
	emg_bank_set_switch(&multi->bank, detector, multi->any);

	for (size_t i = 0; i < multi->bank.count; i++) {
		const struct emg_channel *emg = &multi->bank.channels[i];
		struct muscle *muscle = &multi->muscles[i];
		bool partner_coming =
			i < 2 && !muscle->press->on && pair[1 - i].contrary_blocks > 0;

		emg_channel_describe(emg, muscle->press);
		muscle->press->delay += JOIN_BLOCKS * ENVELOPE_SECONDS;
		muscle->press->on = muscle->active && !(i < 2 && multi->paired) && !partner_coming;
		effort_axis_step(&muscle->effort, detector, ENVELOPE_SECONDS, muscle->power,
				 emg_channel_rest_power(emg), muscle->press, muscle->level);
		available &= i >= 2 || muscle->press->available;
	}

	/* The weaker of the pair decides, so the meter shows that one. */
	emg_channel_describe(&multi->bank.channels[pair[1].power < pair[0].power], multi->both);
	multi->both->delay = pair[0].press->delay;
	multi->both->available = available;
	multi->both->on = multi->paired && available;
}

static void multi_muscle_process(struct detector *detector, const double *values)
{
	struct multi_muscle *multi = detector->state;
	size_t strongest = 0;

	if (!emg_bank_process(&multi->bank, detector, values))
		return;
	for (size_t i = 0; i < multi->bank.count; i++) {
		bool usable = detector->usable[detector->channels.index[i]];

		multi->muscles[i].power =
			usable ? emg_channel_added_power(&multi->bank.channels[i]) : 0;
		if (multi->muscles[i].power > multi->muscles[strongest].power)
			strongest = i;
	}
	for (size_t i = 0; i < multi->bank.count; i++)
		update_active(multi, i, &multi->muscles[strongest]);
	learn_leaks(multi, strongest);
	publish(multi, detector);
}

const struct detector_type muscles_detector = {
	.name = "muscles",
	.least_rate = EMG_LEAST_RATE,
	.create = multi_muscle_create,
	.destroy = multi_muscle_destroy,
	.restart = multi_muscle_restart,
	.process = multi_muscle_process,
};
