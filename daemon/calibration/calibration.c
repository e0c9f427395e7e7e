// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdarg.h>

#include "base/alloc.h"
#include "base/paths.h"
#include "base/text.h"
#include "calibration/exercise.h"

#define OPENING_SECONDS 3
/* An electrode that has no contact for this long, in one step, has come off. */
#define DETACHED_SECONDS 1

static const struct exercise_type *const types[EXERCISE_COUNT] = {
	[EXERCISE_CHANNEL] = &channel_exercise,	  [EXERCISE_MAXIMUM] = &maximum_exercise,
	[EXERCISE_GESTURES] = &gestures_exercise, [EXERCISE_INTENTION] = &intention_exercise,
	[EXERCISE_EYES] = &eyes_exercise,	  [EXERCISE_PRACTICE] = &practice_exercise,
};

const char *exercise_name(enum exercise exercise)
{
	return types[exercise]->name;
}

int exercise_find(const char *name, struct error *error)
{
	char known[128] = "";

	for (int i = 0; i < EXERCISE_COUNT; i++) {
		if (strcaseeq(types[i]->name, name))
			return i;
		TEXT_APPEND(known, "%s%s", i ? ", " : "", types[i]->name);
	}
	return fail(error, EINVAL, "there is no exercise \"%.40s\". Use one of: %s.", name, known);
}

const char *exercise_title(enum exercise exercise, const struct language *language)
{
	return translate(language, types[exercise]->title);
}

const char *exercise_about(enum exercise exercise, const struct language *language)
{
	return translate(language, types[exercise]->about);
}

bool exercise_suits(enum exercise exercise, const struct settings *settings, size_t input)
{
	return input < MAX_INPUTS && types[exercise]->suits(settings, input);
}

void add_step(struct calibration *calibration, enum cue_kind kind, double seconds, int target,
	      const char *label, const char *format, ...)
{
	struct step *step = &calibration->steps[calibration->step_count++];
	char text[sizeof(step->text) + UTF8_MAX]; /* so that a cut falls between characters */
	va_list arguments;

	*step = (struct step){ kind, seconds, target, label, "" };
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	TEXT_COPY(step->text, text);
	calibration->total_seconds += seconds;
}

void add_rest(struct calibration *calibration, double seconds)
{
	add_step(calibration, CUE_REST, seconds, NO_TARGET, "", "%s",
		 translate(calibration->language, "Relax"));
}

void say(struct calibration *calibration, const char *format, ...)
{
	char sentence[sizeof(calibration->result.text) + UTF8_MAX];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(sentence, sizeof(sentence), format, arguments);
	va_end(arguments);
	TEXT_APPEND(calibration->result.text, "%s%s", calibration->result.text[0] ? " " : "",
		    sentence);
}

void change_input(struct calibration *calibration, const char *key, const char *value)
{
	size_t input = calibration->input_number;

	/* The first section has no number, and this precision prints nothing for 0. */
	changes_add(&calibration->result.changes, "Input%.0zu.%s%s%s", input ? input + 1 : 0, key,
		    value ? "=" : "", value ?: "");
}

const char *channel_label(const struct calibration *calibration, size_t channel)
{
	return calibration->format.channels[channel].label;
}

static void update_cue(struct calibration *calibration)
{
	struct cue *cue = &calibration->cue;
	const struct step *step = present_step(calibration);
	double seconds = seconds_into_step(calibration);

	if (cue->number != calibration->step_number + 1) {
		*cue = (struct cue){ calibration->step_number + 1, step->kind, .label = step->label,
				     .seconds = step->seconds };
		TEXT_COPY(cue->text, step->text);
	}
	cue->seconds_left = MAX(step->seconds - seconds, 0);
	cue->progress =
		MIN((calibration->seconds_before + seconds) / calibration->total_seconds, 1);
}

static int choose_channels(struct calibration *calibration, struct error *error)
{
	const char *names = calibration->input->channels;
	int r;

	calibration->named = names[0] && !calibration->type->all_channels;
	/* Source.Channels counts a chip's channels, and may mean nothing to a recording. */
	r = stream_find_channels(&calibration->format,
				 calibration->named ? names : calibration->settings.source.channels,
				 &calibration->channels, error);
	if (r < 0 && !calibration->named)
		r = stream_find_channels(&calibration->format, NULL, &calibration->channels, error);
	for (size_t i = 0; i < calibration->format.channel_count; i++)
		contact_init(&calibration->contacts[i], &calibration->format, i);
	return r;
}

static int refuse_unsuited(const struct calibration *calibration,
			   const struct calibration_request *request, struct error *error)
{
	const char *title = exercise_title(request->exercise, calibration->refusal_language);

	if (request->profile)
		return fail(error, EINVAL,
			    translate(calibration->refusal_language,
				      "\"%s\" does not suit input %zu, whose Detector or Model may "
				      "be fixed in %s or in the unit. Remove it there."),
			    title, request->input + 1, config_directory());
	return fail(error, EINVAL,
		    translate(calibration->refusal_language,
			      "\"%s\" does not suit input %zu. Choose a way of use that needs it "
			      "first."),
		    title, request->input + 1);
}

int calibration_new(const struct calibration_request *request, const struct stream_format *format,
		    const struct controls *controls, struct calibration **ret, struct error *error)
{
	_cleanup_(calibration_freep) struct calibration *calibration = new0(struct calibration, 1);
	int r = 0;

	if (request->profile)
		r = profile_changes(request->profile, request->settings,
				    &calibration->result.changes, error);
	if (r < 0)
		return r;
	calibration->type = types[request->exercise];
	calibration->settings = request->profile ? *request->with_profile : *request->settings;
	calibration->language = calibration->settings.general.language;
	calibration->refusal_language = request->refusal_language ?: calibration->language;
	calibration->format = *format;
	if (!exercise_suits(request->exercise, &calibration->settings, request->input))
		return refuse_unsuited(calibration, request, error);

	calibration->input_number = request->input;
	calibration->input = &calibration->settings.inputs[request->input];

	add_step(calibration, CUE_REST, OPENING_SECONDS, NO_TARGET, "", "%s",
		 translate(calibration->language, "Keep still"));
	r = choose_channels(calibration, error);
	if (r >= 0)
		r = calibration->type->plan(calibration, request, controls, error);
	if (r < 0)
		return r;
	update_cue(calibration);
	*ret = TAKE_PTR(calibration);
	return 0;
}

void calibration_free(struct calibration *calibration)
{
	if (!calibration)
		return;
	if (calibration->state)
		calibration->type->destroy(calibration->state);
	changes_clear(&calibration->result.changes);
	free(calibration->result.model);
	free(calibration);
}

static bool is_detached(const struct calibration *calibration, size_t channel)
{
	return calibration->bad_frames[channel] >= DETACHED_SECONDS * calibration->format.rate;
}

/* Returns false if the exercise cannot go on. */
static bool check_contacts(struct calibration *calibration, const struct frame *frame)
{
	bool all_needed = calibration->named ||
			  (calibration->step_number > 0 && !calibration->type->any_channel_will_do);

	for (size_t i = 0; i < calibration->channels.count; i++) {
		size_t channel = calibration->channels.index[i];

		calibration->usable[channel] =
			contact_step(&calibration->contacts[channel], frame->values[channel],
				     frame->lead_off[channel]) == CONTACT_GOOD;
		calibration->bad_frames[channel] += !calibration->usable[channel];
		if (all_needed && is_detached(calibration, channel)) {
			say(calibration,
			    translate(
				    calibration->language,
				    "The electrodes of channel %s have no contact. Press them on, "
				    "and start again."),
			    channel_label(calibration, channel));
			return false;
		}
	}
	return true;
}

static bool end_opening(struct calibration *calibration)
{
	struct channel_set attached = {};
	struct error error;

	for (size_t i = 0; i < calibration->channels.count; i++) {
		if (!is_detached(calibration, calibration->channels.index[i]))
			channel_set_add(&attached, calibration->channels.index[i]);
	}
	calibration->channels = attached;
	if (attached.count == 0) {
		say(calibration, "%s",
		    translate(calibration->language,
			      "No electrode has contact. Check the leads and the reference "
			      "electrode, and start again."));
		return false;
	}
	if (calibration->type->begin && calibration->type->begin(calibration, &error) < 0) {
		say(calibration, "%s", error.message);
		return false;
	}
	return true;
}

static bool finish(struct calibration *calibration)
{
	if (!calibration->result.good)
		changes_clear(&calibration->result.changes);
	calibration->cue.seconds_left = 0;
	calibration->cue.progress = 1;
	calibration->finished = true;
	return true;
}

/* Lost frames take no time, so that every step is seen in full. */
bool calibration_feed(struct calibration *calibration, const struct frame *frame,
		      const struct controls *controls)
{
	if (calibration->finished)
		return true;
	if (!check_contacts(calibration, frame))
		return finish(calibration);
	if (calibration->step_number > 0)
		calibration->type->observe(calibration, frame, controls);

	calibration->step_frames++;
	if (seconds_into_step(calibration) >= present_step(calibration)->seconds) {
		if (calibration->step_number == 0 && !end_opening(calibration))
			return finish(calibration);
		if (calibration->step_number + 1 == calibration->step_count) {
			calibration->type->judge(calibration);
			return finish(calibration);
		}
		calibration->seconds_before += present_step(calibration)->seconds;
		calibration->step_number++;
		calibration->step_frames = 0;
		memset(calibration->bad_frames, 0, sizeof(calibration->bad_frames));
	}
	update_cue(calibration);
	return false;
}

const struct cue *calibration_cue(const struct calibration *calibration)
{
	return &calibration->cue;
}

const struct calibration_result *calibration_result(const struct calibration *calibration)
{
	return calibration->finished ? &calibration->result : NULL;
}
