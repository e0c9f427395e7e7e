// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/simulated-person.h"

#include "base/alloc.h"
#include "base/text.h"
#include "support/seed.h"
#include "support/test.h"

/* The ADS1298's range at its default gain: 2.4 V / 6. */
#define FULL_SCALE_UV 400000

/* Positions in the generator's EEG. */
#define C3 5
#define C4 6

void person_init(struct person *person, const char *detector, enum generator_kind kind)
{
	*person = (struct person){
		.body = generator_defaults(kind),
		.gain = 1,
		.random = { test_seed(0) },
	};
	person->body.channels = 1;
	settings_init(&person->settings);
	person_set(person, "Name", "x");
	TEXT_COPY(person->settings.inputs[0].detector, detector ?: "");
}

static int set_input(struct person *person, const char *key, const char *value, struct error *error)
{
	char name[SETTING_NAME_SIZE] = "Input.";

	TEXT_APPEND(name, "%s", key);
	return settings_set(&person->settings, name, value, error);
}

void person_set(struct person *person, const char *key, const char *value)
{
	struct error error;

	assert_works(set_input(person, key, value, &error));
	if (person->detectors)
		assert_true(detectors_tune(person->detectors, person->settings.inputs));
}

void person_start(struct person *person)
{
	struct generator_settings body = person->body;
	struct error error;

	body.seed = test_seed(body.seed);
	person->generator = generator_new(&body);
	person->format = *generator_format(person->generator);
	for (size_t i = 0; i < body.channels; i++)
		person->format.channels[i].full_scale = FULL_SCALE_UV;
	if (person->settings.inputs[0].detector[0])
		assert_works(person_detect(person, "", &error));
	if (person->wants_quality)
		person->quality = quality_new(&person->format);
}

int person_detect(struct person *person, const char *assignments, struct error *error)
{
	_cleanup_(freep) char *copy = xstrdup(assignments);
	struct model *models[MAX_INPUTS] = { person->model };
	char *rest = copy, *value;
	int r = 0;

	while (r >= 0 && (value = strsep(&rest, " ")) && *value) {
		const char *key = strsep(&value, "=");

		r = set_input(person, key, value, error);
	}
	detectors_free(TAKE_PTR(person->detectors));
	if (r >= 0)
		r = detectors_new(person->settings.inputs, models, &person->format,
				  &person->detectors, error);
	person->controls = r >= 0 ? detectors_controls(person->detectors)->items : NULL;
	for (size_t i = 0; i < MAX_CONTROLS; i++)
		person->presses[i] = (struct presses){ .choice = -1 };
	return r;
}

void person_stop(struct person *person)
{
	detectors_free(TAKE_PTR(person->detectors));
	model_free(TAKE_PTR(person->model));
	quality_free(TAKE_PTR(person->quality));
	generator_free(TAKE_PTR(person->generator));
}

static void pass_through_cables(struct person *person, const struct frame *clean)
{
	double phase = 2 * M_PI * person->hum_hz * person->now, hum = 0, sum = 0;
	double *values = person->values;
	size_t count = person->body.channels;

	if (person->hum_uv)
		hum = M_SQRT2 * person->hum_uv *
		      (sin(phase) + 0.1 * sin(2 * phase + 1) + 0.3 * sin(3 * phase + 2));
	for (size_t i = 0; i < count; i++)
		sum += clean->values[i];
	for (size_t i = 0; i < count; i++) {
		double value = clean->values[i] + person->leak * (sum - clean->values[i]);

		person->muffled[i] = value + person->muffle * (person->muffled[i] - value);
		values[i] = person->gain * person->muffled[i] + person->offset + hum;
	}
	if (person->disturb)
		person->disturb(clean->index / person->body.rate, values);
	for (size_t i = 0; i < count; i++)
		if (fabs(values[i]) > FULL_SCALE_UV)
			values[i] = copysign(FULL_SCALE_UV, values[i]);
}

static void note_presses(struct person *person)
{
	const struct controls *controls = detectors_controls(person->detectors);

	for (size_t i = 0; i < controls->count; i++) {
		const struct control *control = &controls->items[i];
		struct presses *presses = &person->presses[i];
		bool on = control->on || control->choice >= 0;

		if (!control->available && (on || control->value != 0))
			fail_msg("%s is active while it is unavailable", control->name);
		if (!(fabs(control->value) <= 1) || !isfinite(control->effort))
			fail_msg("%s is out of range", control->name);
		if (on == presses->on && control->choice == presses->choice)
			continue;
		presses->on = on;
		presses->choice = control->choice;
		presses->count += on;
		*(on ? &presses->pressed_at : &presses->released_at) = person->now;
	}
}

const struct frame *person_step(struct person *person)
{
	struct frame *frame = &person->frame;

	generator_next(person->generator, &person->drive, frame);
	person->now = (frame->index + 1) / person->body.rate;
	pass_through_cables(person, frame);
	*frame = (struct frame){ frame->index, person->lost, person->values, person->lead_off };
	person->lost = 0;

	if (person->detectors) {
		detectors_process(person->detectors, frame);
		note_presses(person);
	}
	if (person->quality)
		quality_process(person->quality, frame);
	return frame;
}

void person_wait(struct person *person, double seconds)
{
	for (long left = lround(seconds * person->body.rate); left > 0; left--)
		person_step(person);
}

void person_lose_frames(struct person *person, uint32_t count)
{
	struct frame unseen;

	for (uint32_t i = 0; i < count; i++)
		generator_next(person->generator, &person->drive, &unseen);
	person->lost += count;
}

void person_lose(struct person *person, double seconds)
{
	person_lose_frames(person, MAX(ceil(seconds * person->body.rate), 1));
}

void person_press(struct person *person, double effort, double seconds, double pause)
{
	person->drive.effort[0] = effort;
	person_wait(person, seconds);
	person->drive.effort[0] = 0;
	person_wait(person, pause);
}

void person_relax(struct person *person)
{
	person->drive = (struct generator_drive){};
}

void person_close_eyes(struct person *person, double alpha)
{
	for (size_t i = 0; i < person->body.channels; i++)
		person->drive.alpha[i] = alpha;
}

void person_gesture(struct person *person, double place, double effort)
{
	size_t count = person->body.channels;

	for (size_t i = 0; i < count; i++)
		person->drive.effort[i] = effort * exp(cos(2 * M_PI * (i - place) / count) - 1);
}

void person_intend(struct person *person, int side)
{
	person->drive.alpha[C3] = side == 1 ? 0.15 : 0.5;
	person->drive.alpha[C4] = side == 0 ? 0.15 : 0.5;
}

const struct control *person_control(const struct person *person, const char *name)
{
	const struct controls *controls = detectors_controls(person->detectors);

	for (size_t i = 0; i < controls->count; i++)
		if (streq(controls->items[i].name, name))
			return &controls->items[i];
	fail_msg("there is no control %s", name);
	return NULL;
}

const struct presses *person_presses(const struct person *person, const char *name)
{
	return &person->presses[person_control(person, name) - person->controls];
}
