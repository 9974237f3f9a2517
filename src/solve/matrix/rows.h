/* Questions about the rows of a matrix. */
#ifndef PDECHECK_SOLVE_MATRIX_ROWS_H
#define PDECHECK_SOLVE_MATRIX_ROWS_H

#include "solve/matrix.h"

/* How many belong to one grid line along x. */
static inline size_t matrix_line_rows(const struct matrix *matrix)
{
    return (size_t)matrix->nx * (size_t)matrix->unknowns;
}

/* Whether a row has its diagonal alone. */
static inline bool matrix_row_is_given(const struct matrix *matrix, size_t row)
{
    size_t k = matrix->start[row];
    return matrix->start[row + 1] == k + 1 && (size_t)matrix->column[k] == row;
}

/* 0 if it is not stored. */
double matrix_entry(const struct matrix *matrix, size_t row, size_t column);

/* Whether a row has the entries of another in the same order, moved along with it. */
bool matrix_row_repeats(const struct matrix *matrix, size_t row, size_t model);

/* A power of two that brings the largest entry of a row into [1/2, 1). Scaling by it rounds nothing. */
double matrix_row_scale(const struct matrix *matrix, size_t row);

/* The least, over the rows, of (|diagonal| - the other |entries|)/(all |entries|). NaN if not finite. */
double matrix_dominance(const struct matrix *matrix);

#endif
