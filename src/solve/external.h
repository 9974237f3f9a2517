/* Solving the levels of a case with the user's own program. */
#ifndef PDECHECK_SOLVE_EXTERNAL_H
#define PDECHECK_SOLVE_EXTERNAL_H

#include "solve/solution.h"

struct external_options {
    const struct budget *budget;
    const char *launcher; /* a command to put before the solver's, or NULL */
    size_t level;         /* for {level}, from 0 */
};

/* Once for a case, before its levels: try what it `requires`, and `build` it in a scratch folder that goes
 * with the arena. Gives the case to use from then on, whose expect.skip is set if something is missing.
 * After a failed build, every level fails with the compiler's words. NULL only for our own failures. */
const struct study_case *external_prepare(struct arena *arena, const struct study_case *c,
                                          const struct budget *budget, struct error *error);

/* A program that crashes, times out or gives no usable output is a result: SOLUTION_FAILED. One that prints
 * a value that is not finite is SOLUTION_BLEW_UP. Any number of levels may run at once: those that share a
 * file wait for each other. */
bool external_level(struct arena *arena, const struct study_case *c, const struct grid *grid,
                    const struct external_options *options, struct solution *solution, struct error *error);

/* For each pair of neighbouring levels: turn `fine` into SOLUTION_FAILED if the program did not refine as it
 * was asked to. One level alone cannot show that. */
void external_check_refined(struct arena *arena, const struct study_case *c, const struct solution *coarse,
                            struct solution *fine);

/* A solution on that grid, at the time that it is to reach, as yet without values. */
struct solution external_blank(const struct grid *grid);

/* For values that came from outside, by a program or a callback: set the magnitude and the round-off, and
 * make it SOLUTION_BLEW_UP if one is not finite. */
void external_assess(struct arena *arena, const struct study_case *c, struct solution *solution);

#endif
