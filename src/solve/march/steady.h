/* A steady scheme: one system, solved directly, by relaxation or by Newton's method. */
#ifndef PDECHECK_SOLVE_MARCH_STEADY_H
#define PDECHECK_SOLVE_MARCH_STEADY_H

#include "solve/march/engine.h"

/* Leaves the values in the engine's level 1. Sets the solution's round-off and its members for relaxation,
 * which are allocated in `arena`. */
bool steady_solve(struct arena *arena, struct engine *engine, struct solution *solution);

#endif
