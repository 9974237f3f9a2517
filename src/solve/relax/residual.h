/* b - A u, with vector instructions wherever consecutive rows of A are one stencil. */
#ifndef PDECHECK_SOLVE_RELAX_RESIDUAL_H
#define PDECHECK_SOLVE_RELAX_RESIDUAL_H

#include "solve/matrix.h"

struct residual;

/* The matrix and the vectors are read where they are, at each run. */
struct residual *residual_plan(struct arena *arena, const struct matrix *a, const double *b, const double *u);

/* For the rows of one grid line. */
void residual_of_line(const struct residual *residual, size_t line, double *out);

#endif
