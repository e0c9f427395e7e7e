// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/matrix.h"

#include <assert.h>
#include <lapacke.h>
#include <math.h>

/* Row-major order would make LAPACKE allocate a copy. By columns, our lower half is its upper. */
#define ORDER LAPACK_COL_MAJOR
#define HALF 'U'

void matrix_shrink(double *matrix, size_t size, double share)
{
	double trace = 0;

	for (size_t i = 0; i < size; i++)
		trace += matrix[i * size + i];
	for (size_t i = 0; i < size; i++)
		matrix[i * size + i] += share * trace / size + 1e-30;
}

bool matrix_eigen(double *matrix, size_t size, double *values)
{
	double work[3 * MATRIX_MAX_EIGEN];

	assert(size <= MATRIX_MAX_EIGEN);
	return LAPACKE_dsyev_work(ORDER, 'V', HALF, size, matrix, size, values, work,
				  ARRAY_SIZE(work)) == 0;
}

bool matrix_logarithm(double *matrix, size_t size, double *triangle)
{
	double values[MATRIX_MAX_EIGEN];

	memset(triangle, 0, triangle_index(size, 0) * sizeof(*triangle));
	if (!matrix_eigen(matrix, size, values) || !(values[0] > 0))
		return false;
	for (size_t i = 0; i < size; i++) {
		const double *vector = matrix + i * size;
		double logarithm = log(values[i]), *element = triangle;

		for (size_t row = 0; row < size; row++) {
			double factor = logarithm * vector[row];

			for (size_t column = 0; column < row; column++)
				*element++ += M_SQRT2 * factor * vector[column];
			*element++ += factor * vector[row];
		}
	}
	return true;
}

bool matrix_solve(double *matrix, size_t size, double *vectors, size_t count)
{
	return LAPACKE_dposv_work(ORDER, HALF, size, count, matrix, size, vectors, size) == 0;
}
