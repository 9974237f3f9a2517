/* One level's solution at chosen times, beside the exact one. */
#ifndef PDECHECK_STUDY_MOMENTS_H
#define PDECHECK_STUDY_MOMENTS_H

#include "study/study.h"

/* Fill in the solution and `exact` of moments[k], after steps[k] steps on `grid`. A scheme is marched once,
 * and a program is run for each. A moment that was not reached has no values, and the solution's end says
 * why. */
bool moments_solve(struct arena *arena, const struct study_case *c, const struct grid *grid,
                   const long *steps, size_t count, const struct study_options *options,
                   struct level_result *moments, struct error *error);

#endif
