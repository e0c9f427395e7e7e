/* SPDX-License-Identifier: GPL-2.0-or-later */
#pragma once

/* Symmetric matrices of @size rows, stored whole. Nothing here allocates. */

#include "base/macro.h"

#define MATRIX_MAX_EIGEN 32

/* Where an element lies in a triangle that is stored row by row. */
static inline size_t triangle_index(size_t row, size_t column)
{
	return MAX(row, column) * (MAX(row, column) + 1) / 2 + MIN(row, column);
}

/* Adds @weight times the outer product of @vector, to the lower triangle only. */
static inline void matrix_add_outer(double *matrix, size_t size, const double *vector,
				    double weight)
{
	for (size_t row = 0; row < size; row++) {
		double factor = weight * vector[row];

		for (size_t column = 0; column <= row; column++)
			matrix[row * size + column] += factor * vector[column];
	}
}

static inline double vector_dot(const double *a, const double *b, size_t size)
{
	double sum = 0;

	for (size_t i = 0; i < size; i++)
		sum += a[i] * b[i];
	return sum;
}

static inline double vector_distance_squared(const double *a, const double *b, size_t size)
{
	double sum = 0;

	for (size_t i = 0; i < size; i++)
		sum += (a[i] - b[i]) * (a[i] - b[i]);
	return sum;
}

/* The rest read only the lower triangle, overwrite @matrix, and return false if they fail. */

/* Adds @share of the diagonal's mean to the diagonal, so that the matrix is positive definite. */
void matrix_shrink(double *matrix, size_t size, double share);

/* The rows become the eigenvectors, in order of rising @values. Up to MATRIX_MAX_EIGEN rows. */
bool matrix_eigen(double *matrix, size_t size, double *values);

/* The logarithm's triangle, scaled so that its length as a vector is the matrix's norm. */
bool matrix_logarithm(double *matrix, size_t size, double *triangle);

/* Replaces each of @count vectors b with the x for which matrix x = b. */
bool matrix_solve(double *matrix, size_t size, double *vectors, size_t count);
