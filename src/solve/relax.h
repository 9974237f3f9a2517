/* A steady system solved by relaxation. */
#ifndef PDECHECK_SOLVE_RELAX_H
#define PDECHECK_SOLVE_RELAX_H

#include "solve/matrix.h"
#include "solve/solution.h"

/* Solve A u = b by c->iteration, from zero but for the given values. Fills in the solution's members for
 * relaxation and adds to its work; one that does not converge ends as SOLUTION_FAILED, and says why. */
bool relax(struct arena *arena, const struct study_case *c, const struct matrix *a, const double *b,
           double *u, const struct budget *budget, struct solution *solution, struct error *error);

#endif
