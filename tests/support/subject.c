// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/subject.h"

#include <math.h>

#include "base/alloc.h"

/* In the generator's EEG. */
#define C3 5
#define C4 6

void subject_start(struct subject *subject, const struct generator_settings *settings)
{
	*subject = (struct subject){ .generator = generator_new(settings) };
	subject->format = *generator_format(subject->generator);
	settings_init(&subject->settings);
}

void subject_stop(struct subject *subject)
{
	detectors_free(subject->detectors);
	model_free(subject->model);
	generator_free(subject->generator);
	*subject = (struct subject){};
}

int subject_detect(struct subject *subject, const char *assignments, struct error *error)
{
	_cleanup_(freep) char *copy = xstrdup(assignments);
	struct model *models[MAX_INPUTS] = { subject->model };
	char *rest = copy, *value, name[SETTING_NAME_SIZE];
	int r = 0;

	while (r >= 0 && (value = strsep(&rest, " ")) && *value) {
		snprintf(name, sizeof(name), "Input.%s", strsep(&value, "="));
		r = settings_set(&subject->settings, name, value, error);
	}
	detectors_free(TAKE_PTR(subject->detectors));
	if (r >= 0)
		r = detectors_new(subject->settings.inputs, models, &subject->format,
				  &subject->detectors, error);
	if (r >= 0)
		subject->controls = detectors_controls(subject->detectors)->items;
	subject->presses = 0;
	return r;
}

static int shown(const struct control *control)
{
	return control->kind == CONTROL_CHOICE ? control->choice + 1 : control->on;
}

const struct frame *subject_step(struct subject *subject)
{
	struct frame *frame = &subject->frame;
	int before;

	for (uint32_t i = 0; i <= subject->lose; i++)
		generator_next(subject->generator, &subject->drive, frame);
	subject->now = frame->index / subject->format.rate;
	memcpy(subject->values, frame->values, subject->format.channel_count * sizeof(double));
	if (subject->disturb)
		subject->disturb(subject->now, subject->values);
	*frame = (struct frame){ frame->index, subject->lose, subject->values, subject->lead_off };
	subject->lose = 0;
	if (!subject->detectors)
		return frame;

	before = shown(subject->controls);
	detectors_process(subject->detectors, frame);
	if (shown(subject->controls) && shown(subject->controls) != before) {
		subject->presses++;
		subject->pressed_at = subject->now;
	}
	return frame;
}

void subject_wait(struct subject *subject, double seconds)
{
	for (long left = lround(seconds * subject->format.rate); left > 0; left--)
		subject_step(subject);
}

void subject_relax(struct subject *subject)
{
	subject->drive = (struct generator_drive){};
}

void subject_close_eyes(struct subject *subject, double alpha)
{
	for (size_t i = 0; i < subject->format.channel_count; i++)
		subject->drive.alpha[i] = alpha;
}

void subject_gesture(struct subject *subject, double place, double effort)
{
	size_t count = subject->format.channel_count;

	for (size_t i = 0; i < count; i++)
		subject->drive.effort[i] = effort * exp(cos(2 * M_PI * (i - place) / count) - 1);
}

void subject_intend(struct subject *subject, int side)
{
	subject->drive.alpha[C3] = side == 1 ? 0.15 : 0.5;
	subject->drive.alpha[C4] = side == 0 ? 0.15 : 0.5;
}
