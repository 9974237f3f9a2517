/* The equation's own answer to a wave: exp(i k x + lambda t), with the coefficients frozen. */
#ifndef PDECHECK_ANALYSIS_FOURIER_RATES_H
#define PDECHECK_ANALYSIS_FOURIER_RATES_H

#include "analysis/fourier/dense.h"
#include "analysis/state.h"

/* The linearised equation: a sum of derivatives of the fields, in each row. */
struct rates {
    const struct equation *equation;
    struct rate_term {
        int row;
        const struct expr *derivative; /* an EXPR_FIELD */
        const struct expr *coefficient;
        double value; /* where it was last frozen */
    } * terms;
    size_t count;
    unsigned uses; /* of the coefficients */
};

struct rates *rates_open(struct arena *arena, const struct equation *equation);
/* Whether the factor of a highest derivative holds derivatives itself, as in u_t + u_x^2 = 0. A constant
 * state then says nothing about the speeds. */
bool rates_need_slopes(struct arena *arena, const struct rates *rates);

void rates_freeze(struct rates *rates, const struct state *state);

/* Every lambda for the wave numbers kx and ky. False if the equation does not give the time derivatives. */
bool rates_at(const struct rates *rates, double kx, double ky, struct roots *lambda);

/* The lambda of the fastest wave along x, to the right if there is a choice; where none travels, the
 * largest. NaN if there is none. */
double complex rates_principal(const struct rates *rates, double k);

/* Short waves along x have |lambda| = coefficient * k^order. */
struct short_waves {
    int order; /* 0 if nothing is known */
    double coefficient;
    bool travel; /* rather than decay */
};

struct short_waves rates_short_waves(const struct rates *rates);

#endif
