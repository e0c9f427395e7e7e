// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/wearer.h"

#include "base/text.h"
#include "support/test.h"

void wearer_init(struct wearer *wearer, const char *detector, enum generator_kind kind)
{
	*wearer = (struct wearer){ .body = generator_defaults(kind), .gain = 1 };
	wearer->body.channels = 1;
	settings_init(&wearer->settings);
	wearer_set(wearer, "Detector", detector);
	wearer_set(wearer, "Name", "x");
}

void wearer_set(struct wearer *wearer, const char *key, const char *value)
{
	char name[SETTING_NAME_SIZE] = "Input.";
	struct error error;

	TEXT_APPEND(name, "%s", key);
	assert_works(settings_set(&wearer->settings, name, value, &error));
	if (wearer->detectors)
		assert_true(detectors_tune(wearer->detectors, wearer->settings.inputs));
}

void wearer_start(struct wearer *wearer)
{
	struct stream_format format;
	struct error error;

	wearer->generator = generator_new(&wearer->body);
	format = *generator_format(wearer->generator);
	for (size_t i = 0; i < format.channel_count; i++)
		format.channels[i].full_scale = WEARER_FULL_SCALE;
	assert_works(
		detectors_new(wearer->settings.inputs, NULL, &format, &wearer->detectors, &error));
	if (wearer->wants_quality)
		wearer->quality = quality_new(&format);
}

void wearer_stop(struct wearer *wearer)
{
	generator_free(wearer->generator);
	detectors_free(wearer->detectors);
	quality_free(wearer->quality);
}

static void disturb(struct wearer *wearer, const double *clean, double *values)
{
	double phase = 2 * M_PI * wearer->hum_hz * wearer->now, hum = 0, sum = 0;

	if (wearer->hum_uv)
		hum = M_SQRT2 * wearer->hum_uv *
		      (sin(phase) + 0.1 * sin(2 * phase + 1) + 0.3 * sin(3 * phase + 2));
	for (size_t i = 0; i < wearer->body.channels; i++)
		sum += clean[i];
	for (size_t i = 0; i < wearer->body.channels; i++) {
		double value = clean[i] + wearer->leak * (sum - clean[i]);

		wearer->muffled[i] = value + wearer->muffle * (wearer->muffled[i] - value);
		value = wearer->gain * wearer->muffled[i] + wearer->offset + hum;
		values[i] = fabs(value) > WEARER_FULL_SCALE ? copysign(WEARER_FULL_SCALE, value) :
							      value;
	}
}

static void note_presses(struct wearer *wearer)
{
	const struct controls *controls = detectors_controls(wearer->detectors);

	for (size_t i = 0; i < controls->count; i++) {
		const struct control *control = &controls->items[i];
		struct presses *presses = &wearer->presses[i];

		if (!control->available && (control->on || control->value != 0))
			fail_msg("%s is active while it is unavailable", control->name);
		if (!(fabs(control->value) <= 1) || !isfinite(control->effort))
			fail_msg("%s is out of range", control->name);
		if (control->on == presses->on)
			continue;
		presses->on = control->on;
		presses->count += control->on;
		*(control->on ? &presses->pressed_at : &presses->released_at) = wearer->now;
	}
}

void wearer_wait(struct wearer *wearer, double seconds)
{
	for (long left = lround(seconds * wearer->body.rate); left > 0; left--) {
		double values[WEARER_CHANNELS];
		struct frame frame;

		generator_next(wearer->generator, &wearer->drive, &frame);
		wearer->now = (frame.index + 1) / wearer->body.rate;
		disturb(wearer, frame.values, values);
		frame.values = values;
		frame.lead_off = wearer->lead_off;
		frame.lost = wearer->lost;
		wearer->lost = 0;

		detectors_process(wearer->detectors, &frame);
		if (wearer->quality)
			quality_process(wearer->quality, &frame);
		note_presses(wearer);
	}
}

void wearer_lose(struct wearer *wearer, double seconds)
{
	struct frame frame;

	do
		generator_next(wearer->generator, &wearer->drive, &frame);
	while (++wearer->lost < seconds * wearer->body.rate);
}

void wearer_press(struct wearer *wearer, double effort, double seconds, double pause)
{
	wearer->drive.effort[0] = effort;
	wearer_wait(wearer, seconds);
	wearer->drive.effort[0] = 0;
	wearer_wait(wearer, pause);
}

const struct control *wearer_control(const struct wearer *wearer, const char *name)
{
	const struct controls *controls = detectors_controls(wearer->detectors);

	for (size_t i = 0; i < controls->count; i++)
		if (streq(controls->items[i].name, name))
			return &controls->items[i];
	fail_msg("there is no control %s", name);
	return NULL;
}

const struct presses *wearer_presses(const struct wearer *wearer, const char *name)
{
	return &wearer->presses[wearer_control(wearer, name) -
				detectors_controls(wearer->detectors)->items];
}
