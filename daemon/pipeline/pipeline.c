// SPDX-License-Identifier: GPL-2.0-or-later
#include "pipeline/pipeline.h"

#include "base/alloc.h"
#include "base/paths.h"
#include "content/model-file.h"
#include "pipeline/lost-model.h"

/* What a change builds before anything running is touched. NULL keeps the running part. */
struct parts {
	struct settings usable;
	bool new_inputs;
	struct model *models[MAX_INPUTS];
	struct detectors *detectors;
	struct content *content;
	struct controller *controller;
};

#define SWAP(a, b)                      \
	do {                            \
		__typeof__(a) a_ = (a); \
		(a) = (b);              \
		(b) = a_;               \
	} while (0)

static void parts_clear(struct parts *parts)
{
	controller_freep(&parts->controller);
	content_freep(&parts->content);
	detectors_freep(&parts->detectors);
	for (size_t i = 0; i < MAX_INPUTS; i++)
		model_freep(&parts->models[i]);
}

static void exchange(struct pipeline *pipeline, struct parts *parts)
{
	if (parts->new_inputs) {
		for (size_t i = 0; i < MAX_INPUTS; i++)
			SWAP(pipeline->models[i], parts->models[i]);
		SWAP(pipeline->detectors, parts->detectors);
		pipeline->generation++;
	}
	if (parts->controller) {
		SWAP(pipeline->content, parts->content);
		SWAP(pipeline->controller, parts->controller);
	}
}

void pipeline_set_muted(struct pipeline *pipeline, bool muted)
{
	pipeline->muted = muted;
	controller_set_muted(pipeline->controller, muted);
}

struct pipeline *pipeline_new(const struct state_files *personal, struct action_sink sink)
{
	struct pipeline *pipeline = new0(struct pipeline, 1);

	pipeline->personal = personal;
	pipeline->help = help_new(&pipeline->settings, sink);
	return pipeline;
}

void pipeline_free(struct pipeline *pipeline)
{
	_cleanup_(parts_clear) struct parts parts = { .new_inputs = true };

	if (!pipeline)
		return;
	exchange(pipeline, &parts);
	/* It lets go of its keys through help. */
	controller_free(pipeline->controller);
	parts.content = pipeline->content;
	help_free(pipeline->help);
	free(pipeline);
}

static int load_model(const char *name, struct model **ret, struct error *error)
{
	_cleanup_(freep) char *path = find_named_file("models", name, ".json");

	if (!path)
		return fail(error, ENOENT,
			    "there is no model \"%s\". Train one with \"bioinput calibrate\".",
			    name);
	return model_load(path, ret, error);
}

static bool wants_model(const struct input_settings *input)
{
	return *input->model && *input->detector;
}

static int load_models(const struct settings *settings, struct file_faults *faults,
		       struct model *models[MAX_INPUTS], struct error *error)
{
	for (size_t i = 0; i < MAX_INPUTS; i++) {
		const struct input_settings *input = &settings->inputs[i];
		int r = wants_model(input) ? load_model(input->model, &models[i], error) : 0;

		if (file_faults_note(faults, FILE_MODEL + i, r, error) < 0)
			return r;
	}
	return 0;
}

static struct settings usable_with(const struct settings *settings,
				   struct model *const models[MAX_INPUTS])
{
	struct settings usable = *settings;

	for (size_t i = 0; i < MAX_INPUTS; i++) {
		const struct input_settings *input = &settings->inputs[i];

		if (*input->model && strcaseeq(input->detector, "model") && !models[i])
			settings_drop_model(&usable, i);
	}
	return usable;
}

static bool needs_new_models(const struct settings *old, const struct settings *new, bool reread)
{
	for (size_t i = 0; i < MAX_INPUTS; i++) {
		const struct input_settings *before = &old->inputs[i], *after = &new->inputs[i];

		if ((wants_model(before) || wants_model(after)) &&
		    (reread || memcmp(before, after, INPUT_TUNABLE_AT) != 0))
			return true;
	}
	return false;
}

static int build_inputs(struct pipeline *pipeline, const struct settings *settings, bool reread,
			struct file_faults *faults, struct parts *parts, struct error *error)
{
	bool streaming =
		pipeline->detectors && !SETTINGS_DIFFER(&pipeline->settings, settings, source);
	int r = detectors_check(settings->inputs, error);

	if (r < 0)
		return r;
	parts->usable = usable_with(settings, pipeline->models);
	if (streaming && !needs_new_models(&pipeline->settings, settings, reread) &&
	    detectors_tune(pipeline->detectors, parts->usable.inputs))
		return 0;

	parts->new_inputs = true;
	r = load_models(settings, faults, parts->models, error);
	parts->usable = usable_with(settings, parts->models);
	if (r < 0 || !streaming)
		return r;
	return detectors_new(parts->usable.inputs, parts->models, &pipeline->format,
			     &parts->detectors, error);
}

static int build_controller(const struct pipeline *pipeline, struct file_faults *faults,
			    struct parts *parts, struct error *error)
{
	int r = content_load_despite(&parts->usable, pipeline->personal, faults, &parts->content,
				     error);

	if (r < 0)
		return r;
	return controller_new(&parts->usable, parts->content, help_sink(pipeline->help),
			      &parts->controller, error);
}

static int build(struct pipeline *pipeline, const struct settings *settings, bool reread,
		 struct file_faults *faults, struct parts *parts, struct error *error)
{
	int r = build_inputs(pipeline, settings, reread, faults, parts, error);
	struct detectors *detectors = parts->new_inputs ? parts->detectors : pipeline->detectors;

	if (r >= 0 && (reread || !pipeline->controller ||
		       !controller_tune(pipeline->controller, &parts->usable)))
		r = build_controller(pipeline, faults, parts, error);
	if (r < 0 || !(parts->new_inputs || parts->controller))
		return r;
	return controller_attach(parts->controller ?: pipeline->controller,
				 detectors ? detectors_controls(detectors) : NULL, error);
}

static void attach_help(struct pipeline *pipeline)
{
	help_attach(pipeline->help, pipeline->controller,
		    pipeline->detectors ? detectors_activities(pipeline->detectors) : NULL);
}

/* The old controller lets go of everything before the new one takes over. */
static void hand_over(struct controller *old, struct controller *new)
{
	struct bookmark bookmark;

	controller_bookmark(old, &bookmark);
	controller_free(old);
	controller_restore(new, &bookmark);
}

int pipeline_configure_despite(struct pipeline *pipeline, const struct settings *settings,
			       bool reread, struct file_faults *faults, struct error *error)
{
	_cleanup_(parts_clear) struct parts parts = {};
	bool paused = pipeline->controller && controller_is_paused(pipeline->controller);
	int r = build(pipeline, settings, reread, faults, &parts, error);

	if (r < 0) {
		if (pipeline->detectors)
			detectors_tune(pipeline->detectors, pipeline->usable.inputs);
		if (pipeline->controller)
			controller_tune(pipeline->controller, &pipeline->usable);
		return r;
	}

	exchange(pipeline, &parts);
	pipeline->settings = *settings;
	pipeline->usable = parts.usable;
	attach_help(pipeline);
	if (parts.controller) {
		hand_over(TAKE_PTR(parts.controller), pipeline->controller);
		controller_step(pipeline->controller, pipeline->now);
		controller_set_muted(pipeline->controller, pipeline->muted);
		if (paused)
			controller_set_paused(pipeline->controller, true);
	}
	return 0;
}

int pipeline_configure(struct pipeline *pipeline, const struct settings *settings, bool reread,
		       struct error *error)
{
	return pipeline_configure_despite(pipeline, settings, reread, &(struct file_faults){},
					  error);
}

int pipeline_start(struct pipeline *pipeline, const struct stream_format *format,
		   struct error *error)
{
	_cleanup_(detectors_freep) struct detectors *detectors = NULL;
	int r;

	if (pipeline->detectors &&
	    memcmp((const void *)&pipeline->format, (const void *)format, sizeof(*format)) == 0) {
		detectors_interrupt(pipeline->detectors);
		return 0;
	}
	r = detectors_new(pipeline->usable.inputs, pipeline->models, format, &detectors, error);
	if (r >= 0)
		r = controller_attach(pipeline->controller, detectors_controls(detectors), error);
	if (r < 0)
		return r;
	SWAP(pipeline->detectors, detectors);
	attach_help(pipeline);
	pipeline->format = *format;
	pipeline->generation++;
	return 0;
}

static void step(struct pipeline *pipeline)
{
	help_step(pipeline->help, pipeline->controller, pipeline->now);
	controller_step(pipeline->controller, pipeline->now);
}

void pipeline_process(struct pipeline *pipeline, const struct frame *frame)
{
	pipeline->now += (1.0 + frame->lost) / pipeline->format.rate;
	detectors_process(pipeline->detectors, frame);
	step(pipeline);
}

void pipeline_idle(struct pipeline *pipeline, double seconds)
{
	pipeline->now += seconds;
	if (pipeline->detectors)
		detectors_interrupt(pipeline->detectors);
	step(pipeline);
}

struct pipeline_state pipeline_state(const struct pipeline *pipeline)
{
	const struct controller *controller = pipeline->controller;

	return (struct pipeline_state){
		.mode = controller_mode(controller),
		.running_mode = controller_running_mode(controller),
		.input_health = controller_input_health(controller),
		.paused = controller_is_paused(controller),
		.muted = pipeline->muted,
		.hides_text = controller_hides_text(controller),
		.alarm = help_memory(pipeline->help).cause,
		.has_input = help_has_input(pipeline->help),
	};
}

const struct view *pipeline_view(struct pipeline *pipeline)
{
	struct view *view = controller_view(pipeline->controller);

	help_show(pipeline->help, view);
	return view;
}

void pipeline_set_paused(struct pipeline *pipeline, bool paused)
{
	controller_set_paused(pipeline->controller, paused);
}

int pipeline_set_mode(struct pipeline *pipeline, const char *name, struct error *error)
{
	return controller_set_mode(pipeline->controller, name, error);
}

void pipeline_bookmark(const struct pipeline *pipeline, struct bookmark *bookmark)
{
	controller_bookmark(pipeline->controller, bookmark);
}

void pipeline_restore(struct pipeline *pipeline, const struct bookmark *bookmark)
{
	controller_restore(pipeline->controller, bookmark);
}

void pipeline_notify(struct pipeline *pipeline, const char *text)
{
	controller_notify(pipeline->controller, text);
}

char *pipeline_take_learned_words(struct pipeline *pipeline)
{
	return pipeline->content ? content_take_learned_words(pipeline->content) : NULL;
}

void pipeline_forget_words(struct pipeline *pipeline)
{
	content_forget_words(pipeline->content);
	controller_words_changed(pipeline->controller);
}
