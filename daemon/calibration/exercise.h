/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* What an exercise implements, and what the engine gives it. */

#include "calibration/profiles.h"
#include "detect/contact.h"
#include "signal/channel-set.h"

#define MAX_STEPS 160
#define NO_TARGET (-1)

struct step {
	enum cue_kind kind;
	double seconds;
	int target; /* the exercise's own: which muscle or gesture */
	const char *label;
	char text[sizeof(((struct cue *)0)->text)];
};

struct calibration {
	const struct exercise_type *type;
	struct settings settings; /* with the new way of use, if there is one */
	const struct language *language; /* the person's, for cues and results */
	const struct language *refusal_language; /* of whoever asked for the exercise */
	const struct input_settings *input;
	size_t input_number; /* from 0 */
	struct stream_format format;
	void *state; /* the exercise's own */

	/*
	 * Every exercise opens with a rest, in which the electrodes are checked. Then @channels
	 * loses those that have no contact, unless @named: then they are all needed.
	 */
	struct channel_set channels;
	bool named;
	struct contact contacts[MAX_CHANNELS];
	bool usable[MAX_CHANNELS]; /* in this frame */
	uint64_t bad_frames[MAX_CHANNELS]; /* in this step */

	size_t step_count, step_number;
	struct step steps[MAX_STEPS];
	uint64_t step_frames;
	double seconds_before, total_seconds;
	struct cue cue;

	bool finished;
	struct calibration_result result;
};

struct exercise_type {
	const char *name;
	const char *title, *about; /* in English */
	bool (*suits)(const struct settings *settings, size_t input);
	bool all_channels; /* it looks at every electrode, whatever Input.Channels says */
	bool any_channel_will_do; /* it goes on if one that is not named comes off */

	/* Adds the steps that follow the opening rest, and sets @state. */
	int (*plan)(struct calibration *calibration, const struct calibration_request *request,
		    const struct controls *controls, struct error *error);
	/* After the opening rest, once @channels is known. May be NULL. */
	int (*begin)(struct calibration *calibration, struct error *error);
	/* Each frame after that. */
	void (*observe)(struct calibration *calibration, const struct frame *frame,
			const struct controls *controls);
	/* Fills in the result. */
	void (*judge)(struct calibration *calibration);
	void (*destroy)(void *state);
};

extern const struct exercise_type channel_exercise, maximum_exercise, gestures_exercise;
extern const struct exercise_type intention_exercise, eyes_exercise, practice_exercise;

void add_step(struct calibration *calibration, enum cue_kind kind, double seconds, int target,
	      const char *label, const char *format, ...) _printf_(6, 7);
void add_rest(struct calibration *calibration, double seconds);

static inline const struct step *present_step(const struct calibration *calibration)
{
	return &calibration->steps[calibration->step_number];
}

static inline double seconds_into_step(const struct calibration *calibration)
{
	return calibration->step_frames / calibration->format.rate;
}

/* Adds a sentence to the result. */
void say(struct calibration *calibration, const char *format, ...) _printf_(2, 3);
/* Sets a key of this input, or unsets it if @value is NULL. */
void change_input(struct calibration *calibration, const char *key, const char *value);
const char *channel_label(const struct calibration *calibration, size_t channel);
