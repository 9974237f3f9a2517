/* Norms as means, with weights w that sum to 1, so that l1 <= l2 <= linf:
 *
 *     l1 = sum w |e|        l2 = sqrt(sum w e^2)        linf = max |e|
 *
 * For a system each is that of the worst field. One NaN makes them all NaN. */
#ifndef PDECHECK_STUDY_NORMS_H
#define PDECHECK_STUDY_NORMS_H

#include "solve/solution.h"

/* Of a - b, both by field at the points of `where`. A NULL b stands for zero. */
void norms_between(const struct solution *where, size_t fields, double *const *a, double *const *b,
                   double norm[NORM_COUNT]);

/* The linf norm alone. */
double largest_value(size_t fields, size_t count, double *const *values);

/* Zeroed arrays by field. */
double **fields_make(struct arena *arena, size_t fields, size_t count);

#endif
