/* Linear systems on a grid: factor once, solve many times. The method is chosen from the entries. */
#ifndef PDECHECK_SOLVE_MATRIX_H
#define PDECHECK_SOLVE_MATRIX_H

#include "base/arena.h"

/* Compressed rows. Unknown k at point (i, j) has index (j*nx + i)*unknowns + k. A row's columns may come
 * in any order, each once. A value that is given, as on a Dirichlet side, has a row of the identity. */
struct matrix {
    long nx, ny;
    int unknowns;
    size_t *start; /* of each row, and one more for the end */
    int *column;
    double *value;
};

static inline size_t matrix_rows(const struct matrix *matrix)
{
    return (size_t)matrix->nx * (size_t)matrix->ny * (size_t)matrix->unknowns;
}

struct factors;

/* NULL if the matrix is singular to working precision, or not finite. It must outlive the factors. */
struct factors *matrix_factor(struct arena *arena, const struct matrix *matrix);

/* Factor another matrix with the same stored entries, zeros included, in place of the last; it may be the
 * same struct with new values. False as above, and the factors then serve only for another update. */
bool factors_update(struct factors *factors, const struct matrix *matrix);

/* "lines", "transform", "banded" or "sparse". */
const char *factors_method(const struct factors *factors);

/* Overwrite the right side with the solution. Allocates nothing. */
void factors_solve(struct factors *factors, double *b);

#endif
