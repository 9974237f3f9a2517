/* The methods that `time` may name, and Butcher tableaux. */
#ifndef PDECHECK_INPUT_SCHEME_TIME_METHOD_H
#define PDECHECK_INPUT_SCHEME_TIME_METHOD_H

#include "input/loader.h"

enum { MULTISTEP_LEVELS = 4 };

/* A Runge-Kutta method if it has stages; otherwise, for d^q u/dt^q = L(u),
 *
 *     sum_k alpha[k] u[n+1-k] / dt^q = sum_k beta[k] L(u[n+1-k]) */
struct time_method {
    const char *name;
    struct tableau tableau;
    double alpha[MULTISTEP_LEVELS], beta[MULTISTEP_LEVELS];
};

/* "euler, backward-euler, ... or leapfrog" */
const char *time_method_list(struct arena *arena);

/* NULL if there is none of that name. */
const struct time_method *time_method_find(const char *name);

/* For an equation whose highest time derivative has the order q. */
const struct time_method *time_method_read(struct loader *loader, const struct node *node, int q);

#endif
