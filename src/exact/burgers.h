/* What the two solutions of Burgers' equation share.
 *
 * They solve u_t + (drift + gain u) u_x = mu u_xx, which holds traffic flow too. Its speed
 * v = drift + gain u obeys v_t + v v_x = mu v_xx, and that is solved on the whole line. */
#ifndef PDECHECK_EXACT_BURGERS_H
#define PDECHECK_EXACT_BURGERS_H

#include "exact/profile.h"

struct burgers {
    struct library_solution solution;
    const struct exact_problem *problem;
    double drift, gain, mu;
    /* For the solution to set: v at x, `elapsed` after the start. */
    double (*speed)(struct burgers *self, double x, double elapsed);
    struct profile start;   /* v at the start: periodic, or as far out as matters */
    struct interval speeds; /* bounds on it */
};

/* Read the equation, which must have mu > 0 if `viscous` and mu = 0 if not. */
bool burgers_read(const struct exact_problem *p, bool viscous, struct burgers *b);

/* Fit the initial data on the domain. */
bool burgers_fit(struct burgers *b);

/* Continue them past the ends in a way that meets the boundary conditions, or refuse. `prepare` is called
 * whenever b->start has changed, and may refuse too. */
bool burgers_continue(struct burgers *b, bool (*prepare)(struct burgers *b));

/* The starting points that can matter at x, `elapsed` after the start. */
struct interval burgers_window(const struct burgers *b, double x, double elapsed);

#endif
