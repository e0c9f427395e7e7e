// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs a model: a choice, and for left and right intention an axis too. */
#include "base/alloc.h"
#include "base/text.h"
#include "detect/emg/channel-bank.h"
#include "detect/trained/decision.h"
#include "detect/trained/model-data.h"

struct runner {
	struct extractor *extractor;
	struct armband armband;
	struct decision decision;
	struct control *choice, *axis;
	struct emg_bank bank; /* for help alone; empty unless the model is of gestures */
};

static int check_unchanged(const char *key, const char *setting, const char *trained,
			   struct error *error)
{
	if (!setting[0] || strcaseeq(setting, trained))
		return 0;
	return fail(error, EINVAL,
		    "the model was trained with %s \"%s\", not \"%s\". Leave it empty, or train "
		    "the model again.",
		    key, trained, setting);
}

static int runner_create(struct detector *detector, struct error *error)
{
	const struct input_settings *settings = detector->settings;
	const struct model *model = detector->model;
	const struct decision_rule *rule = &model->method->rule;
	struct runner *runner = detector->state = new0(struct runner, 1);
	int r = check_unchanged("Montage", settings->montage, model->montage, error);

	if (r >= 0)
		r = check_unchanged("EyeChannels", settings->eye_channels, model->eye_channels,
				    error);
	if (r >= 0)
		r = model_extractor(model, detector->format, &detector->channels,
				    !settings->channels[0], &runner->extractor, error);
	if (r < 0)
		return r;
	detector->channels = runner->extractor->sources;

	runner->choice = detector_add_control(detector, CONTROL_CHOICE, NULL);
	runner->choice->delay = model->method->window / 2 + rule->start_evidence / rule->most_lead;
	runner->choice->label_count = model->classifier.label_count;
	for (size_t i = 0; i < model->classifier.label_count; i++)
		runner->choice->labels[i] = model->labels[i];
	if (model->method->kind == MODEL_MOTOR) {
		runner->axis = detector_add_control(detector, CONTROL_AXIS, "axis");
		runner->axis->delay = model->method->window / 2;
	} else if (detector->format->rate >= EMG_LEAST_RATE) {
		emg_bank_init(&runner->bank, detector, 0);
	}
	return 0;
}

static void runner_destroy(void *state)
{
	struct runner *runner = state;

	extractor_free(runner->extractor);
	emg_bank_clear(&runner->bank);
	free(runner);
}

static void runner_restart(struct detector *detector, const double *values)
{
	struct runner *runner = detector->state;

	detector->model->method->restart(runner->extractor, values);
	decision_restart(&runner->decision);
	emg_bank_restart(&runner->bank, detector, values);
}

static void show(struct detector *detector, bool available)
{
	struct runner *runner = detector->state;
	const double *likelihoods = runner->decision.likelihoods;

	runner->choice->available = available;
	runner->choice->choice = runner->decision.choice;
	if (!runner->axis)
		return;
	runner->axis->available = available;
	runner->axis->value =
		available ? detector_shape_axis(detector, likelihoods[1] - likelihoods[0]) : 0;
}

static void runner_process(struct detector *detector, const double *values)
{
	const struct model *model = detector->model;
	struct runner *runner = detector->state;
	struct extractor *extractor = runner->extractor;
	double features[MODEL_MAX_FEATURES], corrected[MODEL_MAX_FEATURES];
	bool turns = model->ring.channel_count > 0;

	if (detector->all_activities->wanted)
		emg_bank_process(&runner->bank, detector, values);
	if (!model->method->add(extractor, values))
		return;
	if (!model->method->describe(extractor, features)) {
		decision_restart(&runner->decision);
		show(detector, false);
		return;
	}
	if (turns)
		armband_correct(&runner->armband, &model->ring, &model->classifier, features,
				extractor->step, corrected);
	decision_step(&runner->decision, &model->classifier, &model->method->rule,
		      detector->settings->sensitivity, turns ? corrected : features,
		      extractor->step);
	show(detector, !runner->decision.broken_off);
}

const struct detector_type model_detector = {
	.name = "model",
	.needs_model = true,
	.create = runner_create,
	.destroy = runner_destroy,
	.restart = runner_restart,
	.process = runner_process,
};
