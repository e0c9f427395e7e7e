/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/*
 * Gaussian classes in a space of few dimensions. Features are projected so that a class spreads by
 * 1 each way; in a quadratic classifier, each class also has a shape of its own.
 */

#include <math.h>

#include "detect/controls.h"
#include "detect/trained/method.h"

#define MAX_REST_CLASSES 6
#define MAX_CLASSES (MAX_CHOICES + MAX_REST_CLASSES)
#define MAX_COMPONENTS 4

struct classifier {
	size_t feature_count, dimensions;
	size_t label_count, class_count; /* the classes after the labels' are kinds of rest */
	double projection[MAX_CLASSES][MODEL_MAX_FEATURES];
	double centres[MAX_CLASSES][MAX_CLASSES];

	bool quadratic;
	double shapes[MAX_CLASSES][MAX_COMPONENTS * MAX_COMPONENTS]; /* rows that whiten a class */
	double offsets[MAX_CLASSES]; /* the logarithm of the determinant of each */
};

struct example {
	int label; /* or -1 for rest */
	size_t repetition; /* of the label, from 0 */
	double *features;
};

/* The mean of each class's features. */
struct class_means {
	double of[MAX_CLASSES][MODEL_MAX_FEATURES];
};

/*
 * Set @feature_count and @label_count first. Every label needs an example. Returns false if the
 * examples do not vary.
 */
bool classifier_fit(struct classifier *classifier, const struct method *method,
		    const struct example *examples, size_t count, struct class_means *means);

void classifier_project(const struct classifier *classifier, const double *features, double *point);
/* The log likelihood, which is minus half the squared distance from a linear class. */
double classifier_score(const struct classifier *classifier, const double *point, size_t class);
