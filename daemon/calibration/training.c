// SPDX-License-Identifier: GPL-2.0-or-later
/* The exercises that make a model: gestures, and left and right intention. */
#include "base/alloc.h"
#include "base/random.h"
#include "base/text.h"
#include "calibration/exercise.h"
#include "calibration/jobs.h"
#include "detect/trained/trainer.h"

#define GESTURE_ROUNDS 3
#define ENOUGH_GESTURE_CHANNELS 4
#define INTENTION_TRIALS 24
/* In standard deviations above half right: guessing gets this far once in twenty times. */
#define BEYOND_CHANCE 1.645

struct training {
	enum model_kind kind;
	size_t label_count;
	char labels[MAX_CHOICES][LABEL_SIZE];
	struct trainer *trainer;
};

/* The settings do not say what kind a model is, but only a motor model has an axis to use. */
static bool is_model_of(enum model_kind kind, const struct settings *settings, size_t input)
{
	struct job_of_input jobs[MAX_JOBS];
	size_t count = jobs_list(settings, input, jobs);
	bool motor = text_after(settings->inputs[input].model, "motor");

	for (size_t i = 0; i < count; i++)
		motor |= text_after(jobs[i].part, ".axis") != NULL;
	return strcaseeq(settings->inputs[input].detector, "model") &&
	       motor == (kind == MODEL_MOTOR);
}

static bool suits_gestures(const struct settings *settings, size_t input)
{
	return is_model_of(MODEL_GESTURE, settings, input);
}

static bool suits_intention(const struct settings *settings, size_t input)
{
	return is_model_of(MODEL_MOTOR, settings, input);
}

static const char *title_of(const struct calibration *calibration, size_t label)
{
	const struct training *training = calibration->state;

	return job_title(training->labels[label], calibration->language);
}

static int begin(struct calibration *calibration, struct error *error)
{
	struct training *training = calibration->state;
	const struct training_request request = {
		.method = method_find(model_kind_name(training->kind), NULL, error),
		.montage = calibration->input->montage,
		.eye_channels = calibration->input->eye_channels,
	};
	int r = trainer_new(&request, &calibration->format, &calibration->channels,
			    &training->trainer, error);

	for (size_t i = 0; r >= 0 && i < training->label_count; i++)
		r = trainer_label(training->trainer, training->labels[i], error);
	return r;
}

static void observe(struct calibration *calibration, const struct frame *frame,
		    const struct controls *controls)
{
	struct training *training = calibration->state;
	const struct step *step = present_step(calibration);

	/* People start early once they know what is coming. */
	trainer_add(training->trainer, frame,
		    step->kind == CUE_ACT  ? step->target :
		    step->kind == CUE_REST ? TRAINER_REST :
					     TRAINER_SKIP);
}

static void destroy(void *state)
{
	struct training *training = state;

	trainer_free(training->trainer);
	free(training);
}

static const struct model *learn(struct calibration *calibration, struct training_report *report)
{
	struct training *training = calibration->state;
	const struct model *model;
	struct error error;

	if (trainer_finish(training->trainer, &model, report, &error) >= 0)
		return model;
	say(calibration, "%s",
	    translate(
		    calibration->language,
		    "There was too little usable signal. Check the electrodes, and start again."));
	return NULL;
}

static void keep_model(struct calibration *calibration, const struct model *model)
{
	struct calibration_result *result = &calibration->result;
	const char *name = calibration->input->model;

	result->good = true;
	result->model = model_to_text(model);
	/* A model that the settings name by its path is not the daemon's to replace. */
	if (!name[0] || strchr(name, '/') || text_ends_with(name, ".json") ||
	    !TEXT_COPY(result->model_name, name)) {
		snprintf(result->model_name, sizeof(result->model_name), "%s%zu",
			 model_kind_name(model->method->kind), calibration->input_number + 1);
		change_input(calibration, "Model", result->model_name);
	}
}

static int find_label(const struct training *training, const char *name)
{
	for (size_t i = 0; i < training->label_count; i++) {
		if (strcaseeq(training->labels[i], name))
			return i;
	}
	return -1;
}

/* The place, from 1, of a binding such as "input1:3"; otherwise 0. */
static size_t place_of(const struct job_of_input *job)
{
	double place;

	return job->part[0] == ':' && text_to_number(job->part + 1, &place) && place >= 1 &&
			       place <= MAX_CHOICES ?
		       place :
		       0;
}

/* A gesture that the settings know by its place is named after its job. */
static void name_gestures(struct training *training, const struct job_of_input *jobs, size_t count)
{
	size_t free_place = 0;

	for (size_t i = 0; i < count; i++) {
		size_t place = place_of(&jobs[i]);

		if (place)
			TEXT_COPY(training->labels[place - 1], jobs[i].name);
		training->label_count = MAX(training->label_count, place);
	}
	for (size_t i = 0; i < count; i++) {
		const char *name = jobs[i].part[0] == ':' ? jobs[i].part + 1 : jobs[i].name;

		if (place_of(&jobs[i]) || find_label(training, name) >= 0)
			continue;
		while (free_place < MAX_CHOICES - 1 && training->labels[free_place][0])
			free_place++;
		TEXT_COPY(training->labels[free_place], name);
		training->label_count = MAX(training->label_count, free_place + 1);
	}
	training->label_count = MAX(training->label_count, 1);
	for (size_t i = 0; i < training->label_count; i++) {
		if (!training->labels[i][0])
			snprintf(training->labels[i], LABEL_SIZE, "%zu", i + 1);
	}
}

static int read_gestures(struct calibration *calibration, const char *list, struct error *error)
{
	struct training *training = calibration->state;
	char name[2 * LABEL_SIZE];

	while (text_next_item(&list, name, sizeof(name))) {
		text_make_printable(name);
		if (training->label_count == MAX_CHOICES || !name[0] ||
		    find_label(training, name) >= 0 ||
		    !TEXT_COPY(training->labels[training->label_count], name))
			return fail(
				error, EINVAL,
				translate(calibration->refusal_language,
					  "\"%s\" cannot be used. Give up to %d short names, all "
					  "different."),
				name, MAX_CHOICES);
		training->label_count++;
	}
	return 0;
}

/* Finds out now, and not after the training, if the daemon would refuse the model. */
static int check_jobs(const struct calibration *calibration, const struct job_of_input *jobs,
		      size_t count, struct error *error)
{
	const struct training *training = calibration->state;

	for (size_t i = 0; i < count; i++) {
		size_t place = place_of(&jobs[i]);

		if (jobs[i].part[0] != ':' || (place && place <= training->label_count) ||
		    find_label(training, jobs[i].part + 1) >= 0)
			continue;
		return fail(error, EINVAL,
			    translate(calibration->refusal_language,
				      "This way of use needs gesture %s, for \"%s\". Add it to the "
				      "list."),
			    jobs[i].part + 1,
			    job_title(jobs[i].name, calibration->refusal_language));
	}
	return 0;
}

static int plan_gestures(struct calibration *calibration, const struct calibration_request *request,
			 const struct controls *controls, struct error *error)
{
	struct training *training = calibration->state = new0(struct training, 1);
	struct job_of_input jobs[MAX_JOBS];
	size_t job_count = jobs_list(&calibration->settings, calibration->input_number, jobs);
	int r = read_gestures(calibration, request->gestures ?: "", error);

	training->kind = MODEL_GESTURE;
	if (training->label_count == 0)
		name_gestures(training, jobs, job_count);
	if (r >= 0)
		r = check_jobs(calibration, jobs, job_count, error);
	if (r < 0)
		return r;

	for (size_t i = 0; i < GESTURE_ROUNDS * training->label_count; i++) {
		size_t label = i % training->label_count;

		add_rest(calibration, 3);
		add_step(calibration, CUE_READY, 1.5, label, training->labels[label],
			 translate(calibration->language, "Next: \"%s\""),
			 title_of(calibration, label));
		add_step(calibration, CUE_ACT, 3, label, training->labels[label],
			 translate(calibration->language, "Make the gesture \"%s\", and hold"),
			 title_of(calibration, label));
	}
	return 0;
}

static void judge_gestures(struct calibration *calibration)
{
	struct training_report report;
	const struct model *model = learn(calibration, &report);
	bool distinct = true;

	if (!model)
		return;
	say(calibration, translate(calibration->language, "%zu of %zu gestures were recognised."),
	    report.right, report.judged);
	for (size_t i = 0; i < model->classifier.label_count; i++) {
		const struct label_report *label = &report.labels[i];

		if (2 * label->right > label->judged)
			continue;
		distinct = false;
		if (label->mistaken_for < 0 || label->mistaken_for == (int)i)
			say(calibration,
			    translate(calibration->language, "\"%s\" looks like rest."),
			    title_of(calibration, i));
		else
			say(calibration,
			    translate(calibration->language, "\"%s\" looks like \"%s\"."),
			    title_of(calibration, i), title_of(calibration, label->mistaken_for));
	}
	if (distinct)
		keep_model(calibration, model);
	else if (calibration->named && calibration->channels.count < ENOUGH_GESTURE_CHANNELS)
		say(calibration,
		    translate(calibration->language, "The Channels setting allows only \"%s\". "
						     "Give it more, and try again."),
		    calibration->input->channels);
	else
		say(calibration, "%s",
		    translate(calibration->language,
			      "Choose gestures that are stronger or more different, make each the "
			      "same way every time, and try again."));
}

static int plan_intention(struct calibration *calibration,
			  const struct calibration_request *request,
			  const struct controls *controls, struct error *error)
{
	struct training *training = calibration->state = new0(struct training, 1);
	struct random random = { 1 };
	int side = 0;

	*training = (struct training){ MODEL_MOTOR, 2, { "left", "right" }, NULL };
	/* Each pair of trials has both sides, so that a slow drift cannot pass for one of them. */
	for (int i = 0; i < INTENTION_TRIALS; i++) {
		side = i % 2 ? !side : (int)random_below(&random, 2);
		add_rest(calibration, 4);
		add_step(calibration, CUE_ACT, 5, side, training->labels[side], "%s",
			 side ? translate(calibration->language,
					  "Right hand: open and close it, or try to") :
				translate(calibration->language,
					  "Left hand: open and close it, or try to"));
	}
	return 0;
}

static void judge_intention(struct calibration *calibration)
{
	struct training_report report;
	const struct model *model = learn(calibration, &report);

	if (!model)
		return;
	say(calibration,
	    translate(calibration->language, "Left was told from right in %zu of %zu tries."),
	    report.right, report.judged);
	if (2.0 * report.right - 1 >= report.judged + BEYOND_CHANCE * sqrt(report.judged))
		keep_model(calibration, model);
	else
		say(calibration, "%s",
		    translate(calibration->language,
			      "Guessing could do as well. Check the electrodes at C3 and C4, and "
			      "try another day. For many people, closing the eyes works better."));
}

const struct exercise_type gestures_exercise = {
	.name = "gestures",
	.title = N_("Train gestures"),
	.about = N_("Choose an easy, different movement for each name. Make each three times when "
		    "asked, always the same way. Five gestures take two minutes."),
	.suits = suits_gestures,
	.plan = plan_gestures,
	.begin = begin,
	.observe = observe,
	.judge = judge_gestures,
	.destroy = destroy,
};

const struct exercise_type intention_exercise = {
	.name = "intention",
	.title = N_("Train left and right"),
	.about = N_("Move one hand when asked, or try to, or imagine it. Keep the eyes on the same "
		    "spot and the jaw loose. It takes four minutes."),
	.suits = suits_intention,
	.plan = plan_intention,
	.begin = begin,
	.observe = observe,
	.judge = judge_intention,
	.destroy = destroy,
};
