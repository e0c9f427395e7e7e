// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/activations.h"

#include "base/alloc.h"
#include "base/text.h"

static int apply_change(struct settings *settings, const char *change, struct error *error)
{
	const char *key = text_after(change, "Input.") ?: change;
	const char *equals = strchr(key, '=');
	_cleanup_(freep) char *name = NULL;

	if (!equals || memchr(key, '.', equals - key))
		return fail(error, EINVAL,
			    "--set %s: that is no setting of [Input]. Write it like Sensitivity=7.",
			    change);
	name = xasprintf("Input.%.*s", (int)(equals - key), key);
	return settings_set(settings, name, equals + 1, error);
}

int activations_settings(struct settings *settings, const char *detector, const char *method,
			 const struct words *changes, struct error *error)
{
	struct input_settings *input = &settings->inputs[0];

	settings_init(settings);
	TEXT_COPY(input->detector, detector);
	TEXT_COPY(input->name, detector);
	TEXT_COPY(input->method, method ?: "");
	for (size_t i = 0; i < changes->count; i++) {
		int r = apply_change(settings, changes->items[i], error);

		if (r < 0)
			return r;
	}
	if (!input->detector[0])
		return fail(error, EINVAL, "the detector's name is empty. Name one, such as emg.");
	return detectors_check(settings->inputs, error);
}

int activations_start(struct activations *activations, const struct settings *settings,
		      struct model *model, const struct stream_format *format, struct error *error)
{
	struct model *models[MAX_INPUTS] = { model };

	activations->rate = format->rate;
	return detectors_new(settings->inputs, models, format, &activations->detectors, error);
}

/* A detector with a choice reports only that. An axis is reported only if it is alone. */
static const char *active_label(const struct controls *controls, size_t position)
{
	const struct control *control = &controls->items[position];

	if (control->kind == CONTROL_CHOICE)
		return control->choice < 0 ? NULL : control->labels[control->choice];
	if (controls->items[0].kind == CONTROL_CHOICE)
		return NULL;
	if (control->kind == CONTROL_SWITCH)
		return control->on ? control->name : NULL;
	if (controls->count > 1 || control->value == 0)
		return NULL;
	return control->value > 0 ? "positive" : "negative";
}

static void set_label(struct activations *activations, size_t position, const char *label)
{
	struct activation *open = &activations->open[position];

	if (label == open->label)
		return;
	open->end = activations->now;
	if (open->label)
		activations->handler(open, activations->context);
	*open = (struct activation){ .start = activations->now, .label = label };
}

void activations_process(struct activations *activations, const struct frame *frame)
{
	const struct controls *controls = detectors_controls(activations->detectors);

	activations->now = (frame->index + 1) / activations->rate;
	detectors_process(activations->detectors, frame);
	for (size_t i = 0; i < controls->count; i++)
		set_label(activations, i, active_label(controls, i));
}

void activations_finish(struct activations *activations)
{
	for (size_t i = 0; i < ARRAY_SIZE(activations->open); i++)
		set_label(activations, i, NULL);
	detectors_free(TAKE_PTR(activations->detectors));
}
