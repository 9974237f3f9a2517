/* One level's values at the points of another, far more accurately than a scheme computes them. */
#ifndef PDECHECK_STUDY_POINTS_RESAMPLE_H
#define PDECHECK_STUDY_POINTS_RESAMPLE_H

#include "solve/solution.h"

/* `values`, by field at the points of `from`, at those of `onto`. Cell averages stay cell averages. */
double **resample(struct arena *arena, size_t fields, const struct solution *from, double *const *values,
                  const struct solution *onto);

/* What resample() does where either's points form no lattice. */
double **resample_scattered(struct arena *arena, size_t fields, const struct solution *from,
                            double *const *values, const struct solution *onto);

#endif
