/* How far the total of each field has drifted from what its boundary fluxes and sources account for. */
#ifndef PDECHECK_SOLVE_MARCH_BALANCE_H
#define PDECHECK_SOLVE_MARCH_BALANCE_H

#include "solve/march/engine.h"

struct balance;

/* About the values at a level. NULL if it cannot be told: the grid is too coarse, or the scheme is not
 * defined for nearly constant values. */
struct balance *balance_open(struct engine *engine, int level);

struct drift {
    double total; /* of the integral of a field, over all steps so far */
    double round_off;
};

/* Count the step that has just made level n+1. Of several fields, gives that with the clearest drift. */
struct drift balance_step(struct balance *balance);

#endif
