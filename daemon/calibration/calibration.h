/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Guided exercises, for the terminal and the panel alike. An exercise is fed the frames and
 * controls of a tap, keeps time by the frames, and says what the person should do now. It changes
 * nothing itself: see calibration/remote.h.
 */

#include "config/settings.h"
#include "detect/controls.h"
#include "signal/stream.h"

/* In the order in which to offer them. */
enum exercise {
	EXERCISE_CHANNEL, /* find the best channel */
	EXERCISE_MAXIMUM, /* three maximal contractions */
	EXERCISE_GESTURES,
	EXERCISE_INTENTION, /* left and right */
	EXERCISE_EYES, /* does closing them raise alpha? */
	EXERCISE_PRACTICE,
	EXERCISE_COUNT,
};

/* "channel", "maximum", "gestures", "intention", "eyes" or "practice". */
const char *exercise_name(enum exercise exercise);
int exercise_find(const char *name, struct error *error);
const char *exercise_title(enum exercise exercise, const struct language *language);
/* What will happen and how long it takes, to show before it starts. */
const char *exercise_about(enum exercise exercise, const struct language *language);
/* Whether it is of use to an input, counted from 0, with these settings. */
bool exercise_suits(enum exercise exercise, const struct settings *settings, size_t input);

struct calibration_request {
	enum exercise exercise;
	const struct settings *settings; /* those in force; they are copied */
	size_t input; /* from 0 */
	/*
	 * NULL, or a way of use to change to along with the result. One that needs a model can be
	 * taken up only like this, by its training exercise.
	 */
	const char *profile;
	const struct settings *with_profile; /* from calibration_preview_profile() */
	/* Names separated by commas. NULL or empty takes those that the settings give a job. */
	const char *gestures;
	/* For a refusal to start. NULL takes General.Language. */
	const struct language *refusal_language;
};

enum cue_kind {
	CUE_REST,
	CUE_READY, /* an effort comes next; still at rest */
	CUE_ACT,
};

struct cue {
	unsigned int number; /* goes up with each new cue: the moment to beep or speak */
	enum cue_kind kind;
	char text[160]; /* in General.Language */
	const char *label; /* the gesture, the job such as "left", the muscle's number, or "" */
	double seconds, seconds_left; /* of this cue */
	double progress; /* of the whole exercise, from 0 to 1 */
};

#define CALIBRATION_MAX_CHANGES 192

struct changes {
	size_t count;
	char *items[CALIBRATION_MAX_CHANGES + 1]; /* for client_change(); ends with NULL */
};

struct calibration_result {
	bool good; /* if not, there is nothing to apply, and the text says what to try */
	char text[1024]; /* plain sentences, in General.Language */
	struct changes changes; /* may be empty */
	char *model; /* JSON to store before the changes are made, or NULL */
	char model_name[32];
	unsigned int asked, hits, false_presses; /* of a practice */
};

struct calibration;

/* A refusal that a carer can meet is translated. */
int calibration_new(const struct calibration_request *request, const struct stream_format *format,
		    const struct controls *controls, struct calibration **ret, struct error *error);
void calibration_free(struct calibration *calibration);
DEFINE_CLEANUP(struct calibration *, calibration_free)

/* Returns true once there is a result. The last frame of a training may take a second. */
bool calibration_feed(struct calibration *calibration, const struct frame *frame,
		      const struct controls *controls);

/* These belong to @calibration. The result is NULL until the end. */
const struct cue *calibration_cue(const struct calibration *calibration);
const struct calibration_result *calibration_result(const struct calibration *calibration);
