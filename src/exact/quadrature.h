/* The mean of a function that may have jumps and kinks. */
#ifndef PDECHECK_EXACT_QUADRATURE_H
#define PDECHECK_EXACT_QUADRATURE_H

#include <gsl/gsl_integration.h>

#include "base/arena.h"

enum {
    QUADRATURE_NODES = 13, /* they reach round-off from about eight cells a wavelength */
    QUADRATURE_TAIL = 2,   /* one even and one odd coefficient, since symmetry may cancel either */
};

/* A Clenshaw-Curtis rule on [0, 1], and room for adaptive work: one integral at a time. */
struct quadrature {
    struct arena *arena;
    double node[QUADRATURE_NODES], weight[QUADRATURE_NODES], tail[QUADRATURE_TAIL][QUADRATURE_NODES];
    gsl_integration_cquad_workspace *workspace;
};

struct quadrature quadrature_make(struct arena *arena);

struct rule_result {
    double mean;
    double roughness; /* the size of the last Chebyshev coefficients; NaN if a value is not finite */
    double spread;    /* the largest difference from the middle value */
};

/* The rule on values[0], values[stride], ... */
struct rule_result quadrature_apply(const struct quadrature *q, const double *values, size_t stride);

/* The mean over [0, 1] to an absolute tolerance, for a function that is too rough for the rule. *error
 * grows by an estimate of what was reached. */
double quadrature_rough(struct quadrature *q, const gsl_function *f, double tolerance, double *error);

#endif
