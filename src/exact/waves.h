/* A linear hyperbolic equation or system as waves that do not interact. */
#ifndef PDECHECK_EXACT_WAVES_H
#define PDECHECK_EXACT_WAVES_H

#include "base/limits.h"
#include "exact/solution.h"

struct square_matrix {
    double at[MAX_FIELDS][MAX_FIELDS];
};

/* Field f is the sum of shape[f][k] w_k. The strength w_k, the sum of strength[k][f] u_f, moves unchanged
 * at velocity[k]. */
struct waves {
    size_t count;
    double velocity[MAX_FIELDS][SPACE_AXES];
    struct square_matrix shape, strength;
};

bool waves_read(const struct exact_problem *p, struct waves *waves);

/* Of the leading n by n block. False if it is singular. */
bool square_invert(const struct square_matrix *matrix, size_t n, struct square_matrix *inverse);

#endif
