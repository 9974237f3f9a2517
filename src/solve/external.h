/* Solving one level with the user's own program. */
#ifndef PDECHECK_SOLVE_EXTERNAL_H
#define PDECHECK_SOLVE_EXTERNAL_H

#include "solve/solution.h"

struct external_options {
    const struct budget *budget;
    const char *launcher; /* a command to put before the solver's, or NULL */
    size_t level;         /* for {level}, from 0 */
};

/* A program that crashes, times out or gives no usable output is a result: SOLUTION_FAILED. */
bool external_level(struct arena *arena, const struct study_case *c, const struct grid *grid,
                    const struct external_options *options, struct solution *solution, struct error *error);

#endif
