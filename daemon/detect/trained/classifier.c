// SPDX-License-Identifier: GPL-2.0-or-later
#include "detect/trained/classifier.h"

#include <math.h>

#include "base/alloc.h"
#include "signal/matrix.h"

#define CLUSTER_ROUNDS 5
#define LEAST_CLUSTER_EXAMPLES 20 /* on average */
#define LEAST_SHRINKAGE 1e-4 /* added to the variances, as some features are redundant */
#define NEGLIGIBLE 1e-9

struct fit {
	struct classifier *classifier;
	const struct example *examples;
	size_t count, size; /* of examples, and of each */
	int *classes; /* of each example, or -1 if it is left out */
	size_t members[MAX_CLASSES];
	struct class_means *means;
};

void classifier_project(const struct classifier *classifier, const double *features, double *point)
{
	for (size_t i = 0; i < classifier->dimensions; i++)
		point[i] =
			vector_dot(classifier->projection[i], features, classifier->feature_count);
}

double classifier_score(const struct classifier *classifier, const double *point, size_t class)
{
	const double *centre = classifier->centres[class];
	size_t size = classifier->dimensions;
	double score = classifier->offsets[class];

	if (!classifier->quadratic)
		return -vector_distance_squared(point, centre, size) / 2;
	for (size_t i = 0; i < size; i++) {
		const double *row = classifier->shapes[class] + i * size;

		score -= pow(vector_dot(row, point, size) - vector_dot(row, centre, size), 2) / 2;
	}
	return score;
}

/* A class that has lost all its members keeps its place. */
static void find_means(struct fit *fit)
{
	memset(fit->members, 0, sizeof(fit->members));
	for (size_t i = 0; i < fit->count; i++) {
		int class = fit->classes[i];
		double *mean;

		if (class < 0)
			continue;
		mean = fit->means->of[class];
		fit->members[class]++;
		for (size_t j = 0; j < fit->size; j++)
			mean[j] += (fit->examples[i].features[j] - mean[j]) / fit->members[class];
	}
}

static int nearest_rest(const struct fit *fit, const double *features)
{
	double least = INFINITY;
	int nearest = fit->classifier->label_count;

	for (size_t i = nearest; i < fit->classifier->class_count; i++) {
		double distance = vector_distance_squared(features, fit->means->of[i], fit->size);

		if (distance < least) {
			least = distance;
			nearest = i;
		}
	}
	return nearest;
}

/* Rest is divided by k-means, starting from equal stretches of time. */
static void assign_classes(struct fit *fit, size_t rest_classes)
{
	size_t labels = fit->classifier->label_count, resting = 0, seen = 0;

	for (size_t i = 0; i < fit->count; i++)
		resting += fit->examples[i].label < 0;
	rest_classes = MIN(rest_classes, howmany(resting, LEAST_CLUSTER_EXAMPLES));
	fit->classifier->class_count = labels + rest_classes;
	for (size_t i = 0; i < fit->count; i++) {
		fit->classes[i] = fit->examples[i].label;
		if (fit->classes[i] < 0 && rest_classes > 0)
			fit->classes[i] = labels + seen++ * rest_classes / resting;
	}
	find_means(fit);

	for (int round = 0; rest_classes > 1 && round < CLUSTER_ROUNDS; round++) {
		for (size_t i = 0; i < fit->count; i++) {
			if (fit->examples[i].label < 0)
				fit->classes[i] = nearest_rest(fit, fit->examples[i].features);
		}
		find_means(fit);
	}
}

static void subtract(double *to, const double *a, const double *b, size_t size)
{
	for (size_t i = 0; i < size; i++)
		to[i] = a[i] - b[i];
}

/* The covariance around each class's mean, or around @centre if given. The caller frees it. */
static double *find_covariance(const struct fit *fit, const double *centre, bool with_rest)
{
	double *covariance = new0(double, fit->size * fit->size), deviation[MODEL_MAX_FEATURES];
	size_t members = 0;

	for (size_t i = 0; i < fit->count; i++)
		members += with_rest || fit->examples[i].label >= 0;
	for (size_t i = 0; i < fit->count; i++) {
		if (!with_rest && fit->examples[i].label < 0)
			continue;
		subtract(deviation, fit->examples[i].features,
			 centre ?: fit->means->of[fit->classes[i]], fit->size);
		matrix_add_outer(covariance, fit->size, deviation, 1.0 / members);
	}
	return covariance;
}

static void find_centre(const struct fit *fit, double *centre)
{
	size_t classes = fit->classifier->class_count;

	for (size_t j = 0; j < fit->size; j++) {
		centre[j] = 0;
		for (size_t i = 0; i < classes; i++)
			centre[j] += fit->means->of[i][j] / classes;
	}
}

/*
 * Linear discriminants. With S the covariance and M the centred means, the rows wanted span
 * S^-1 M, and the eigenvectors of M' S^-1 M combine them into ones that whiten S.
 */
static bool fit_linear(struct fit *fit, const struct method *method)
{
	struct classifier *classifier = fit->classifier;
	size_t size = fit->size, classes = classifier->class_count;
	_cleanup_(freep) double *covariance = find_covariance(fit, NULL, method->rest_spreads);
	_cleanup_(freep) double *weights = xcalloc(classes, size * sizeof(double));
	double centre[MODEL_MAX_FEATURES], gram[MAX_CLASSES * MAX_CLASSES], values[MAX_CLASSES];

	for (size_t i = 0; i < size; i++)
		covariance[i * size + i] *= 1 + LEAST_SHRINKAGE;
	matrix_shrink(covariance, size, method->shrinkage + NEGLIGIBLE);
	if (method->find_effort) {
		double effort[MODEL_MAX_FEATURES] = {};

		method->find_effort(effort, size);
		matrix_add_outer(covariance, size, effort, 1);
	}
	find_centre(fit, centre);
	for (size_t i = 0; i < classes; i++)
		subtract(weights + i * size, fit->means->of[i], centre, size);
	if (!matrix_solve(covariance, size, weights, classes))
		return false;

	for (size_t i = 0; i < classes; i++) {
		for (size_t j = 0; j < classes; j++)
			gram[i * classes + j] =
				vector_dot(weights + i * size, fit->means->of[j], size) -
				vector_dot(weights + i * size, centre, size);
	}
	if (!matrix_eigen(gram, classes, values))
		return false;
	for (size_t i = classes - 1; i > 0 && values[i] > NEGLIGIBLE * values[classes - 1]; i--) {
		double *row = classifier->projection[classifier->dimensions++];

		for (size_t j = 0; j < classes; j++) {
			for (size_t k = 0; k < size; k++)
				row[k] += gram[i * classes + j] * weights[j * size + k] /
					  sqrt(values[i]);
		}
	}
	return classifier->dimensions > 0;
}

static bool fit_components(struct fit *fit, size_t components)
{
	double centre[MODEL_MAX_FEATURES], values[MATRIX_MAX_EIGEN];
	_cleanup_(freep) double *covariance = NULL;

	find_centre(fit, centre);
	covariance = find_covariance(fit, centre, false);
	if (!matrix_eigen(covariance, fit->size, values))
		return false;
	fit->classifier->dimensions = components;
	for (size_t i = 0, from = fit->size - 1; i < components; i++, from--) {
		if (!(values[from] > 0))
			return false;
		for (size_t j = 0; j < fit->size; j++)
			fit->classifier->projection[i][j] =
				covariance[from * fit->size + j] / sqrt(values[from]);
	}
	return true;
}

static bool fit_shape(struct fit *fit, size_t class)
{
	struct classifier *classifier = fit->classifier;
	double *shape = classifier->shapes[class], point[MAX_COMPONENTS], values[MAX_COMPONENTS];
	size_t size = classifier->dimensions;

	for (size_t i = 0; i < fit->count; i++) {
		if (fit->classes[i] != (int)class)
			continue;
		classifier_project(classifier, fit->examples[i].features, point);
		subtract(point, point, classifier->centres[class], size);
		matrix_add_outer(shape, size, point, 1.0 / fit->members[class]);
	}
	matrix_shrink(shape, size, LEAST_SHRINKAGE);
	if (!matrix_eigen(shape, size, values))
		return false;
	for (size_t i = 0; i < size; i++) {
		classifier->offsets[class] -= log(values[i]) / 2;
		for (size_t j = 0; j < size; j++)
			shape[i * size + j] /= sqrt(values[i]);
	}
	return true;
}

bool classifier_fit(struct classifier *classifier, const struct method *method,
		    const struct example *examples, size_t count, struct class_means *means)
{
	_cleanup_(freep) int *classes = new0(int, count);
	size_t size = classifier->feature_count, labels = classifier->label_count;
	struct fit fit = { classifier, examples, count, size, classes, .means = means };

	memset(classifier, 0, sizeof(*classifier));
	memset(means, 0, sizeof(*means));
	classifier->feature_count = size;
	classifier->label_count = labels;
	classifier->quadratic = method->components > 0;

	assign_classes(&fit, method->rest_classes);
	if (classifier->quadratic ? !fit_components(&fit, method->components) :
				    !fit_linear(&fit, method))
		return false;
	for (size_t i = 0; i < classifier->class_count; i++) {
		classifier_project(classifier, means->of[i], classifier->centres[i]);
		if (classifier->quadratic && !fit_shape(&fit, i))
			return false;
	}
	return true;
}
