// SPDX-License-Identifier: GPL-2.0-or-later
/* The exercises that weigh a muscle's effort against its rest: best channel, and maximum. */
#include "base/alloc.h"
#include "base/text.h"
#include "calibration/exercise.h"
#include "signal/envelope.h"
#include "signal/running.h"

#define REPETITIONS 3
#define MAX_MUSCLES 8
#define REACTION_SECONDS 1.2 /* left out at the start of each step */
/* Amplitudes, in multiples of rest. */
#define USABLE_RATIO 1.6
#define STRONG_RATIO 4
#define UNEVEN_RATIO 2

static const char *const muscle_labels[MAX_MUSCLES] = { "1", "2", "3", "4", "5", "6", "7", "8" };

/* The band that the detector "level" measures, which is wider than the envelope's. */
#define LEVEL_LOW_HZ 15
#define LEVEL_HIGH_HZ 600

struct meter {
	bool running;
	struct envelope envelope;
	struct cascade_state band;
	struct moments powers[MAX_STEPS], level_powers[MAX_STEPS];
};

struct strength {
	size_t muscle_count;
	struct cascade band;
	struct meter *meters; /* in the order of the calibration's channels */
};

static bool is_one_muscle(const struct settings *settings, size_t input)
{
	const char *detector = settings->inputs[input].detector;

	return strcaseeq(detector, "emg") || strcaseeq(detector, "level");
}

static bool is_muscles(const struct settings *settings, size_t input)
{
	return is_one_muscle(settings, input) ||
	       strcaseeq(settings->inputs[input].detector, "muscles");
}

static int begin(struct calibration *calibration, struct error *error)
{
	struct strength *strength = calibration->state;
	const struct channel_set *channels = &calibration->channels;

	if (calibration->format.rate < HUM_LEAST_RATE)
		return fail(
			error, EINVAL,
			translate(calibration->language,
				  "%g samples a second are too few for a muscle. Use 250 or more."),
			calibration->format.rate);
	if (channels->count < strength->muscle_count)
		return fail(
			error, ENODEV,
			translate(calibration->language,
				  "%zu channels are needed, and only %zu have contact. Check the "
				  "electrodes."),
			strength->muscle_count, channels->count);
	cascade_add_high_pass(&strength->band, calibration->format.rate, LEVEL_LOW_HZ, 6);
	cascade_add_low_pass(&strength->band, calibration->format.rate, LEVEL_HIGH_HZ, 6);
	strength->meters = new0(struct meter, channels->count);
	for (size_t i = 0; i < channels->count; i++)
		envelope_init(&strength->meters[i].envelope, calibration->format.rate,
			      calibration->format.channels[channels->index[i]].step);
	return 0;
}

static void observe(struct calibration *calibration, const struct frame *frame,
		    const struct controls *controls)
{
	struct strength *strength = calibration->state;
	bool counts = seconds_into_step(calibration) > REACTION_SECONDS;
	size_t step = calibration->step_number;

	for (size_t i = 0; i < calibration->channels.count; i++) {
		size_t channel = calibration->channels.index[i];
		struct meter *meter = &strength->meters[i];
		bool was_running = meter->running && !frame->lost;
		double value = frame->values[channel];

		meter->running = calibration->usable[channel];
		if (!meter->running)
			continue;
		if (!was_running) {
			envelope_restart(&meter->envelope, value);
			cascade_settle(&strength->band, &meter->band, value);
		}
		if (envelope_step(&meter->envelope, value) && counts)
			moments_add(&meter->powers[step], meter->envelope.power);
		value = cascade_step(&strength->band, &meter->band, value);
		if (counts)
			moments_add(&meter->level_powers[step], value * value);
	}
}

static void destroy(void *state)
{
	struct strength *strength = state;

	free(strength->meters);
	free(strength);
}

/* One muscle's repetitions as one channel saw them, each in rising order. */
struct efforts {
	double ratios[REPETITIONS]; /* to the rest before */
	double added_uv[REPETITIONS];
};

static int compare_numbers(const void *a, const void *b)
{
	double first = *(const double *)a, second = *(const double *)b;

	return (first > second) - (first < second);
}

static struct efforts measure(const struct calibration *calibration, size_t position, int muscle)
{
	const struct strength *strength = calibration->state;
	const struct meter *meter = &strength->meters[position];
	const struct moments *powers = meter->powers, *scaled = powers;
	struct efforts efforts;
	size_t count = 0, rest = 0;

	if (strcaseeq(calibration->input->detector, "level"))
		scaled = meter->level_powers;
	for (size_t i = 1; i < calibration->step_count; i++) {
		const struct step *step = &calibration->steps[i];

		if (step->kind == CUE_REST) {
			rest = i;
		} else if (step->kind == CUE_ACT && step->target == muscle) {
			efforts.ratios[count] = powers[rest].mean > 0 ?
							sqrt(powers[i].mean / powers[rest].mean) :
							0;
			efforts.added_uv[count++] =
				sqrt(MAX(scaled[i].mean - scaled[rest].mean, 0));
		}
	}
	qsort(efforts.ratios, count, sizeof(double), compare_numbers);
	qsort(efforts.added_uv, count, sizeof(double), compare_numbers);
	return efforts;
}

/* By the middle repetition, so that one knock or one missed cue decides nothing. */
static size_t best_position(const struct calibration *calibration, int muscle,
			    const struct channel_set *taken, double *ratio)
{
	size_t best = 0;

	*ratio = -1;
	for (size_t i = 0; i < calibration->channels.count; i++) {
		double middle = measure(calibration, i, muscle).ratios[REPETITIONS / 2];

		if (middle > *ratio && !channel_set_has(taken, calibration->channels.index[i])) {
			*ratio = middle;
			best = i;
		}
	}
	return best;
}

static void say_nothing_found(struct calibration *calibration)
{
	say(calibration, "%s",
	    translate(calibration->language,
		      "The effort did not stand out from rest. Move the two electrodes onto the "
		      "belly of the muscle, along its length, or try another muscle."));
}

static int plan_channel(struct calibration *calibration, const struct calibration_request *request,
			const struct controls *controls, struct error *error)
{
	struct strength *strength = calibration->state = new0(struct strength, 1);
	const char *names = calibration->input->channels;
	char name[2 * LABEL_SIZE];
	size_t count = 0;

	while (count < MAX_MUSCLES && text_next_item(&names, name, sizeof(name)))
		count++;
	if (is_one_muscle(&calibration->settings, calibration->input_number))
		count = 1;
	strength->muscle_count = count ?: MIN(calibration->channels.count, MAX_MUSCLES);

	for (size_t i = 0; i < REPETITIONS * strength->muscle_count; i++) {
		size_t muscle = i % strength->muscle_count;

		add_rest(calibration, 4);
		if (strength->muscle_count == 1)
			add_step(calibration, CUE_ACT, 3, 0, "", "%s",
				 translate(calibration->language, "Tense the muscle"));
		else
			add_step(calibration, CUE_ACT, 3, muscle, muscle_labels[muscle],
				 translate(calibration->language, "Tense muscle %zu only"),
				 muscle + 1);
	}
	return 0;
}

static void judge_channel(struct calibration *calibration)
{
	const struct strength *strength = calibration->state;
	struct channel_set chosen = {}, before = {};
	double weakest = INFINITY, ratio;
	char numbers[64] = "";
	struct error unused;

	for (size_t muscle = 0; muscle < strength->muscle_count; muscle++) {
		size_t channel =
			calibration->channels
				.index[best_position(calibration, muscle, &chosen, &ratio)];

		if (strength->muscle_count > 1)
			say(calibration, translate(calibration->language, "Muscle %zu:"),
			    muscle + 1);
		if (ratio < USABLE_RATIO) {
			say_nothing_found(calibration);
			return;
		}
		say(calibration,
		    translate(calibration->language,
			      "Channel %s is best, with an effort %.0f times its rest."),
		    channel_label(calibration, channel), ratio);
		channel_set_add(&chosen, channel);
		TEXT_APPEND(numbers, "%s%zu", muscle ? "," : "", channel + 1);
		weakest = MIN(weakest, ratio);
	}
	if (weakest < STRONG_RATIO)
		say(calibration, "%s",
		    translate(calibration->language,
			      "That is weak. Clean skin and fresh electrodes may improve it."));

	calibration->result.good = true;
	change_input(calibration, "Channels", numbers);
	stream_find_channels(&calibration->format, calibration->input->channels, &before, &unused);
	if (memcmp(&before, &chosen, sizeof(chosen)) != 0) {
		/* These levels were measured on the old channel. */
		change_input(calibration, "Maximum", NULL);
		change_input(calibration, "Press", NULL);
		change_input(calibration, "Release", NULL);
	}
}

static int plan_maximum(struct calibration *calibration, const struct calibration_request *request,
			const struct controls *controls, struct error *error)
{
	struct strength *strength = calibration->state = new0(struct strength, 1);

	strength->muscle_count = 1;
	for (int i = 0; i < REPETITIONS; i++) {
		add_rest(calibration, i ? 8 : 4);
		add_step(calibration, CUE_READY, 2, 0, "", "%s",
			 translate(calibration->language, "Get ready"));
		add_step(calibration, CUE_ACT, 6, 0, "", "%s",
			 translate(calibration->language,
				   "Tense as hard as is comfortable, and hold"));
	}
	return 0;
}

static void judge_maximum(struct calibration *calibration)
{
	double ratio, mean = 0;
	struct efforts efforts = measure(
		calibration, best_position(calibration, 0, &(struct channel_set){}, &ratio), 0);
	char value[32];

	if (ratio < USABLE_RATIO) {
		say_nothing_found(calibration);
		return;
	}
	if (efforts.added_uv[REPETITIONS - 1] > UNEVEN_RATIO * efforts.added_uv[0]) {
		say(calibration, "%s",
		    translate(calibration->language,
			      "The three efforts were very different. Rest a few minutes, and try "
			      "again."));
		return;
	}
	for (int i = 0; i < REPETITIONS; i++)
		mean += efforts.added_uv[i] / REPETITIONS;
	snprintf(value, sizeof(value), "%.1f", clamp(mean, 0.1, 100000));
	say(calibration,
	    translate(calibration->language,
		      "Full effort is %.0f µV, which is %.0f times the rest."),
	    mean, ratio);
	calibration->result.good = true;
	change_input(calibration, "Maximum", value);
}

const struct exercise_type channel_exercise = {
	.name = "channel",
	.title = N_("Find the best channel"),
	.about = N_("Tense the muscle three times when asked. It takes half a minute for each "
		    "muscle."),
	.suits = is_muscles,
	.all_channels = true,
	.any_channel_will_do = true,
	.plan = plan_channel,
	.begin = begin,
	.observe = observe,
	.judge = judge_channel,
	.destroy = destroy,
};

const struct exercise_type maximum_exercise = {
	.name = "maximum",
	.title = N_("Measure full effort"),
	.about = N_("Three strong contractions of six seconds set the scale for speed and levels. "
		    "Skip this if effort hurts or tires: the scale is also learned in use."),
	.suits = is_one_muscle,
	.any_channel_will_do = true,
	.plan = plan_maximum,
	.begin = begin,
	.observe = observe,
	.judge = judge_maximum,
	.destroy = destroy,
};
