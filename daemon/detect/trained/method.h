/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Trained methods. Each turns frames into features, and says how to learn and decide from them. */

#include "detect/eeg/front-end.h"

#define MODEL_MAX_TRACES EEG_MAX_TRACES
#define MODEL_MAX_FEATURES (MODEL_MAX_TRACES * (2 * MODEL_MAX_TRACES + 1))

enum model_kind {
	MODEL_GESTURE,
	MODEL_MOTOR,
};

/* The start of each method's own state. */
struct extractor {
	const struct method *method;
	struct channel_set sources; /* every channel that it reads */
	size_t trace_count, feature_count;
	double step; /* seconds between descriptions */
};

/* Seconds around a cue's edges that training leaves out. */
struct margins {
	double before_start, after_start, before_end, after_end;
};

/* Scores are log likelihoods; evidence is their difference, summed over seconds. */
struct decision_rule {
	double most_lead; /* caps each moment's evidence, so that no burst decides alone */
	double start_evidence, end_evidence;
	double rest_bias;
	bool follows_rest; /* track rest as it drifts from what it was in training */
	double least_lead; /* over the next label; with less, it is unsure */
	double most_distance; /* squared, per dimension; beyond it, the signal is nothing known */
};

struct method {
	enum model_kind kind;
	const char *name;
	double least_rate, window; /* @window is the seconds that a description covers */

	struct margins margins;
	size_t rest_classes; /* rest comes in several postures */
	bool rest_spreads; /* the variation of rest counts towards the covariance */
	double shrinkage;
	size_t components; /* principal ones, for a quadratic classifier; 0 for a linear one */
	/* How features move when a gesture is made harder than in training. May be NULL. */
	void (*find_effort)(double *features, size_t count);
	bool may_turn; /* the electrodes may be an armband; see armband.h */
	struct decision_rule rule;

	/* Sets @ret even if it fails. */
	int (*create)(const struct front_end_request *request, struct extractor **ret,
		      struct error *error);
	void (*destroy)(struct extractor *extractor);
	/* As for a detector. add() returns true when there is something new to describe. */
	void (*restart)(struct extractor *extractor, const double *values);
	bool (*add)(struct extractor *extractor, const double *values);
	bool (*describe)(struct extractor *extractor, double *features);
};

extern const struct method covariance_method, hudgins_method, features_method;
extern const struct method rhythms_method, autoregressive_method;

const char *model_kind_name(enum model_kind kind);
/* A NULL or empty @name gives the kind's default. Returns NULL if there is no such method. */
const struct method *method_find(const char *kind, const char *name, struct error *error);

int extractor_new(const struct method *method, const struct front_end_request *request,
		  struct extractor **ret, struct error *error);
void extractor_free(struct extractor *extractor);
DEFINE_CLEANUP(struct extractor *, extractor_free)
