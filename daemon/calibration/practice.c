// SPDX-License-Identifier: GPL-2.0-or-later
/* Asks for presses at uneven times, and counts what the daemon's own detector makes of them. */
#include "base/alloc.h"
#include "base/random.h"
#include "base/text.h"
#include "calibration/exercise.h"
#include "calibration/jobs.h"
#include "control/binding.h"

#define TRIALS 10
#define SLOW_TRIALS 6
#define LEAST_TRIALS_EACH 2
#define SLOW_DELAY_SECONDS 0.6 /* a detector that takes longer is EEG */
#define LATE_SECONDS 1 /* a press this long after its cue has ended still answers it */
#define ENOUGH_HITS 0.8
#define FEW_FALSE 0.1 /* for each press asked for */

struct practice {
	size_t count;
	struct job_of_input jobs[MAX_JOBS];
	/* Controls are found again in each frame's set, by position. */
	size_t positions[MAX_JOBS];
	struct binding bindings[MAX_JOBS];
	bool on[MAX_JOBS];

	int wanted; /* the job that has been asked for and not yet done */
};

static bool suits(const struct settings *settings, size_t input)
{
	struct job_of_input jobs[MAX_JOBS];

	return settings->inputs[input].detector[0] && jobs_list(settings, input, jobs) > 0;
}

static void add_trial(struct calibration *calibration, size_t job, bool slow)
{
	const struct practice *practice = calibration->state;
	const char *name = practice->jobs[job].name;
	double seconds = slow ? 5 : 2.5;

	if (practice->count > 1)
		add_step(calibration, CUE_ACT, seconds, job, name,
			 translate(calibration->language, "Now: \"%s\""),
			 job_title(name, calibration->language));
	else if (strcaseeq(calibration->input->detector, "alpha"))
		add_step(calibration, CUE_ACT, seconds, job, name, "%s",
			 translate(calibration->language, "Close your eyes until the beep"));
	else
		add_step(calibration, CUE_ACT, seconds, job, name, "%s",
			 translate(calibration->language, "Press once, now"));
}

static int plan(struct calibration *calibration, const struct calibration_request *request,
		const struct controls *controls, struct error *error)
{
	struct practice *practice = calibration->state = new0(struct practice, 1);
	struct random random = { 1 };
	bool slow = false;
	size_t rounds;

	practice->wanted = NO_TARGET;
	practice->count =
		jobs_list(&calibration->settings, calibration->input_number, practice->jobs);
	for (size_t i = 0; i < practice->count; i++) {
		struct binding *binding = &practice->bindings[i];
		int r = binding_find(controls, practice->jobs[i].binding, binding, error);

		if (r < 0)
			return r;
		practice->positions[i] = binding->control - controls->items;
		slow |= binding->control->delay > SLOW_DELAY_SECONDS;
	}

	rounds = MAX(howmany(slow ? SLOW_TRIALS : TRIALS, practice->count), LEAST_TRIALS_EACH);
	calibration->result.asked = rounds * practice->count;
	for (size_t i = 0; i < calibration->result.asked; i++) {
		add_rest(calibration, (slow ? 6 : 3) + random_below(&random, 3));
		add_trial(calibration, i % practice->count, slow);
	}
	add_rest(calibration, 3);
	return 0;
}

/* Clenching both jaws to click moves each side's level too, and the modes allow for that. */
static bool is_side_effect(const struct practice *practice, const struct step *step, size_t job)
{
	/* A muscle that is also the fallback has its own job meanwhile. */
	if (step->kind == CUE_ACT && streq(practice->jobs[job].name, "fallback"))
		return true;
	return step->kind == CUE_ACT && practice->bindings[job].control->kind == CONTROL_AXIS &&
	       practice->bindings[step->target].control->kind == CONTROL_SWITCH;
}

static void observe(struct calibration *calibration, const struct frame *frame,
		    const struct controls *controls)
{
	struct practice *practice = calibration->state;
	const struct step *step = present_step(calibration);
	bool acting = step->kind == CUE_ACT;

	if (acting && calibration->step_frames == 0)
		practice->wanted = step->target;
	else if (!acting && seconds_into_step(calibration) > LATE_SECONDS)
		practice->wanted = NO_TARGET;
	for (size_t i = 0; i < practice->count; i++)
		practice->bindings[i].control = &controls->items[practice->positions[i]];

	for (size_t i = 0; i < practice->count; i++) {
		const struct binding *binding = &practice->bindings[i];
		bool was_on = practice->on[i];
		/* An axis wavers while it is held, and moves no less well for that. */
		bool wavers =
			acting && step->target == (int)i && binding->control->kind == CONTROL_AXIS;

		practice->on[i] = binding_is_on(binding, was_on);
		if (!practice->on[i] || was_on)
			continue;
		if (practice->wanted == (int)i) {
			calibration->result.hits++;
			practice->wanted = NO_TARGET;
		} else if (!wavers && !is_side_effect(practice, step, i)) {
			calibration->result.false_presses++;
		}
	}
}

static void judge(struct calibration *calibration)
{
	struct calibration_result *result = &calibration->result;
	bool misses = result->hits < ENOUGH_HITS * result->asked;
	bool invents = result->false_presses > FEW_FALSE * result->asked;
	const char *advice = translate(calibration->language, "It is ready to use.");

	if (misses && invents)
		advice = translate(calibration->language,
				   "Check the electrodes, and repeat the set-up.");
	else if (misses)
		advice = translate(calibration->language,
				   "Raise the sensitivity, and practise again.");
	else if (invents)
		advice = translate(calibration->language,
				   "Lower the sensitivity, and practise again.");
	result->good = !misses && !invents;
	say(calibration, translate(calibration->language, "Hits: %u of %u. False presses: %u. %s"),
	    result->hits, result->asked, result->false_presses, advice);
}

const struct exercise_type practice_exercise = {
	.name = "practice",
	.title = N_("Practise"),
	.about =
		N_("Press when asked, and stay relaxed in between. Nothing is clicked or typed. It "
		   "takes a minute or two."),
	.suits = suits,
	.any_channel_will_do = true,
	.plan = plan,
	.observe = observe,
	.judge = judge,
	.destroy = free,
};
