/* How much arithmetic has added to a value: the floor below which an error says nothing of the scheme. */
#ifndef PDECHECK_SOLVE_MARCH_ROUND_OFF_H
#define PDECHECK_SOLVE_MARCH_ROUND_OFF_H

#include "solve/march/engine.h"

/* After the steps taken so far, for values of a given size that do not decay. */
double round_off_of_steps(const struct engine *engine, double magnitude);

/* At the end of a march whose initial data had the size `initial`. */
bool round_off_of_march(struct engine *engine, double initial, double *round_off);

/* Of a steady solution, given what was measured in double. */
double round_off_of_solve(const struct engine *engine, double measured);

#endif
