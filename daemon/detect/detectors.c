// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/detectors.h"

#include <assert.h>

#include "base/alloc.h"
#include "base/text.h"
#include "detect/bridge.h"
#include "detect/contact.h"
#include "detect/detector.h"
#include "signal/channel-set.h"

/* A loose lead comes and goes, and each change restarts the detectors that share it. */
#define STEADY_RETURN_SECONDS 1
#define LAYOUT_PRIME 0x100000001b3 /* that of the FNV hash */

static const struct detector_type *const types[] = {
	&emg_detector,	 &level_detector,     &muscles_detector,
	&alpha_detector, &asymmetry_detector, &model_detector,
};

struct slot {
	const struct detector_type *type; /* NULL for an unused input */
	struct detector detector;
	bool running; /* it had the frame before this one */
};

struct detectors {
	struct input_settings inputs[MAX_INPUTS];
	struct stream_format format;
	struct slot slots[MAX_INPUTS];
	struct controls controls;
	struct activities activities;

	struct channel_set watched;
	struct contact contacts[MAX_CHANNELS];
	bool usable[MAX_CHANNELS];
	uint64_t returned[MAX_CHANNELS]; /* frames for which an unusable channel has been good */
	struct bridge bridge;
};

void input_name(const struct input_settings *settings, size_t input, char name[CONTROL_NAME_SIZE])
{
	if (settings->name[0])
		text_copy(name, CONTROL_NAME_SIZE, settings->name);
	else
		snprintf(name, CONTROL_NAME_SIZE, "input%zu", input + 1);
}

static int fail_in_section(struct error *error, int result, size_t input)
{
	return input ? fail_at(error, result, "[Input%zu]", input + 1) :
		       fail_at(error, result, "[Input]");
}

static void rest_control(struct control *control)
{
	control->available = false;
	control->on = false;
	control->value = 0;
	control->choice = -1;
	control->effort = 0;
}

struct control *detector_add_control(struct detector *detector, enum control_kind kind,
				     const char *part)
{
	struct controls *controls = detector->all_controls;
	struct control *control;

	assert(controls->count < MAX_CONTROLS);
	control = &controls->items[controls->count++];
	*control = (struct control){ .kind = kind, .input = detector->input };
	input_name(detector->settings, detector->input, control->name);
	if (part)
		TEXT_APPEND(control->name, ".%s", part);
	rest_control(control);
	return control;
}

struct activity *detector_add_activity(struct detector *detector, enum activity_kind kind,
				       size_t channel)
{
	struct activities *activities = detector->all_activities;
	struct activity *activity;

	assert(activities->count < ARRAY_SIZE(activities->items));
	activity = &activities->items[activities->count++];
	*activity = (struct activity){ .kind = kind, .input = detector->input, .channel = channel };
	activities->layout = activities->layout * LAYOUT_PRIME + 1 + kind +
			     2 * (channel + MAX_CHANNELS * detector->input);
	return activity;
}

double detector_shape_axis(const struct detector *detector, double value)
{
	const struct input_settings *settings = detector->settings;
	double beyond = (fabs(value) - settings->dead_zone) / (1 - settings->dead_zone);

	return beyond > 0 ? copysign(MIN(beyond * settings->gain, 1), value) : 0;
}

static const struct detector_type *find_type(const char *name, struct error *error)
{
	char known[128] = "";

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		if (strcaseeq(types[i]->name, name))
			return types[i];
		TEXT_APPEND(known, "%s%s", i ? ", " : "", types[i]->name);
	}
	fail(error, EINVAL, "there is no detector \"%s\". Use one of: %s.", name, known);
	return NULL;
}

/* Returns the method's position. */
static int find_method(const struct detector_type *type, const char *name, struct error *error)
{
	char known[128] = "";

	if (!name[0] || strcaseeq(name, "default"))
		return 0;
	if (!type->methods)
		return fail(error, EINVAL, "the detector %s has no methods. Leave the method out.",
			    type->name);
	for (int i = 0; type->methods[i]; i++) {
		if (strcaseeq(type->methods[i], name))
			return i;
		TEXT_APPEND(known, "%s%s", i ? ", " : "", type->methods[i]);
	}
	return fail(error, EINVAL, "the detector %s has no method \"%s\". Use one of: %s.",
		    type->name, name, known);
}

const char *const *detectors_methods(const char *detector)
{
	struct error unused;
	const struct detector_type *type = find_type(detector, &unused);

	return type ? type->methods : NULL;
}

static int check_lines(const struct input_settings *settings, struct error *error)
{
	if ((settings->press > 0 && settings->press <= 1) ||
	    (settings->release > 0 && settings->release <= 1))
		return fail(error, EINVAL,
			    "a resting muscle is at 1, so Press or Release is too low. "
			    "Give more than 1, or 0 for automatic.");
	if (settings->press > 0 && settings->release > settings->press)
		return fail(error, EINVAL, "Release (%g) is above Press (%g). Lower Release.",
			    settings->release, settings->press);
	return 0;
}

static int check_name(const struct input_settings *inputs, size_t input, struct error *error)
{
	char name[CONTROL_NAME_SIZE], other[CONTROL_NAME_SIZE];

	input_name(&inputs[input], input, name);
	if (strpbrk(name, ".,: \t"))
		return fail(error, EINVAL,
			    "the Name \"%s\" has a dot, comma, colon or space. Use one word.",
			    name);
	for (size_t i = 0; i < input; i++) {
		input_name(&inputs[i], i, other);
		if (inputs[i].detector[0] && strcaseeq(name, other))
			return fail(error, EINVAL,
				    "two inputs are called \"%s\". Give each its own Name.", name);
	}
	return 0;
}

static int check_input(const struct input_settings *inputs, size_t input, struct error *error)
{
	const struct input_settings *settings = &inputs[input];
	const struct detector_type *type = find_type(settings->detector, error);

	if (!type || find_method(type, settings->method, error) < 0 ||
	    check_lines(settings, error) < 0)
		return -EINVAL;
	return check_name(inputs, input, error);
}

int detectors_check(const struct input_settings *inputs, struct error *error)
{
	for (size_t i = 0; i < MAX_INPUTS; i++)
		if (inputs[i].detector[0] && check_input(inputs, i, error) < 0)
			return fail_in_section(error, -EINVAL, i);
	return 0;
}

static void watch_channels(struct detectors *detectors, const struct channel_set *channels)
{
	for (size_t i = 0; i < channels->count; i++) {
		size_t channel = channels->index[i];

		channel_set_add(&detectors->watched, channel);
		contact_init(&detectors->contacts[channel], &detectors->format, channel);
	}
}

static int create_detector(struct detectors *detectors, size_t input, const struct model *model,
			   struct error *error)
{
	const struct input_settings *settings = &detectors->inputs[input];
	const struct detector_type *type = find_type(settings->detector, error);
	struct slot *slot = &detectors->slots[input];
	int r;

	if (type->needs_model && !model)
		return fail(error, EINVAL,
			    "the detector %s needs a Model. Make one with `bioinput train`.",
			    type->name);
	if (detectors->format.rate < type->least_rate)
		return fail(error, EINVAL,
			    "%g samples a second are too few for the detector %s. Use %g or more.",
			    detectors->format.rate, type->name, type->least_rate);

	slot->type = type;
	slot->detector = (struct detector){
		.settings = settings,
		.format = &detectors->format,
		.model = model,
		.method = find_method(type, settings->method, error),
		.usable = detectors->usable,
		.all_controls = &detectors->controls,
		.all_activities = &detectors->activities,
		.input = input,
	};
	r = stream_find_channels(&detectors->format, settings->channels, &slot->detector.channels,
				 error);
	if (r >= 0)
		r = type->create(&slot->detector, error);
	if (r >= 0)
		watch_channels(detectors, &slot->detector.channels);
	return r;
}

int detectors_new(const struct input_settings *inputs, struct model *const models[MAX_INPUTS],
		  const struct stream_format *format, struct detectors **ret, struct error *error)
{
	_cleanup_(detectors_freep) struct detectors *detectors = new0(struct detectors, 1);
	int r = detectors_check(inputs, error);

	if (r < 0)
		return r;
	memcpy(detectors->inputs, inputs, sizeof(detectors->inputs));
	detectors->format = *format;
	for (size_t i = 0; i < MAX_INPUTS; i++) {
		if (!inputs[i].detector[0])
			continue;
		r = create_detector(detectors, i, models ? models[i] : NULL, error);
		if (r < 0)
			return fail_in_section(error, r, i);
	}
	bridge_init(&detectors->bridge, format->rate, &detectors->watched);
	*ret = TAKE_PTR(detectors);
	return 0;
}

void detectors_free(struct detectors *detectors)
{
	if (!detectors)
		return;
	for (size_t i = 0; i < MAX_INPUTS; i++)
		if (detectors->slots[i].detector.state)
			detectors->slots[i].type->destroy(detectors->slots[i].detector.state);
	bridge_clear(&detectors->bridge);
	free(detectors);
}

bool detectors_tune(struct detectors *detectors, const struct input_settings *inputs)
{
	for (size_t i = 0; i < MAX_INPUTS; i++)
		if (memcmp(&detectors->inputs[i], &inputs[i], INPUT_TUNABLE_AT) != 0)
			return false;
	memcpy(detectors->inputs, inputs, sizeof(detectors->inputs));
	return true;
}

static void stop_detector(struct detectors *detectors, size_t input)
{
	detectors->slots[input].running = false;
	for (size_t i = 0; i < detectors->controls.count; i++)
		if (detectors->controls.items[i].input == input)
			rest_control(&detectors->controls.items[i]);
	for (size_t i = 0; i < detectors->activities.count; i++)
		if (detectors->activities.items[i].input == input)
			detectors->activities.items[i].power = 0;
}

void detectors_interrupt(struct detectors *detectors)
{
	for (size_t i = 0; i < MAX_INPUTS; i++)
		stop_detector(detectors, i);
	bridge_restart(&detectors->bridge);
}

/* Taking a channel back restarts a running detector, so wait until the contact is steady. */
static bool may_return(struct detectors *detectors, size_t channel)
{
	if (++detectors->returned[channel] >= STEADY_RETURN_SECONDS * detectors->format.rate)
		return true;
	for (size_t i = 0; i < MAX_INPUTS; i++) {
		const struct slot *slot = &detectors->slots[i];

		if (slot->running && channel_set_has(&slot->detector.channels, channel))
			return false;
	}
	return true;
}

static void watch_contacts(struct detectors *detectors, const struct frame *frame)
{
	for (size_t i = 0; i < detectors->watched.count; i++) {
		size_t channel = detectors->watched.index[i];
		bool usable = contact_step(&detectors->contacts[channel], frame->values[channel],
					   frame->lead_off[channel]) == CONTACT_GOOD;

		if (!usable)
			detectors->returned[channel] = 0;
		if (usable == detectors->usable[channel] ||
		    (usable && !may_return(detectors, channel)))
			continue;
		detectors->usable[channel] = usable;
		bridge_forget(&detectors->bridge, channel);
		for (size_t input = 0; input < MAX_INPUTS; input++)
			if (channel_set_has(&detectors->slots[input].detector.channels, channel))
				stop_detector(detectors, input);
	}
}

static bool can_run(const struct detector *detector)
{
	size_t usable = 0;

	for (size_t i = 0; i < detector->channels.count; i++)
		usable += detector->usable[detector->channels.index[i]];
	return detector->any_channel_will_do ? usable > 0 : usable == detector->channels.count;
}

static void process_guesses(const struct bridge *bridge, struct slot *slot, uint32_t count)
{
	double values[MAX_CHANNELS] = {};

	slot->detector.guessing = true;
	for (; count > 0; count--) {
		bridge_guess(bridge, count, values);
		slot->type->process(&slot->detector, values);
	}
	slot->detector.guessing = false;
}

static void cross_gap(struct detectors *detectors, uint32_t lost)
{
	if (!bridge_cross(&detectors->bridge, lost))
		detectors_interrupt(detectors);
	for (size_t i = 0; i < MAX_INPUTS; i++) {
		if (detectors->slots[i].running)
			process_guesses(&detectors->bridge, &detectors->slots[i], lost);
	}
}

void detectors_process(struct detectors *detectors, const struct frame *frame)
{
	watch_contacts(detectors, frame);
	if (frame->lost)
		cross_gap(detectors, frame->lost);
	bridge_add(&detectors->bridge, frame->values);

	for (struct slot *slot = detectors->slots; slot < detectors->slots + MAX_INPUTS; slot++) {
		if (!slot->running) {
			if (!slot->type || !can_run(&slot->detector))
				continue;
			slot->type->restart(&slot->detector, frame->values);
			slot->running = true;
		}
		slot->type->process(&slot->detector, frame->values);
	}
}

const struct controls *detectors_controls(const struct detectors *detectors)
{
	return &detectors->controls;
}

const struct activities *detectors_activities(struct detectors *detectors)
{
	detectors->activities.wanted = true;
	return &detectors->activities;
}

bool detectors_use_channel(const struct detectors *detectors, size_t channel)
{
	return channel_set_has(&detectors->watched, channel);
}
