/* A ratio as FLINT holds it. Private to the ratio*.c files. */
#ifndef PDECHECK_ANALYSIS_TAYLOR_RATIO_STORE_H
#define PDECHECK_ANALYSIS_TAYLOR_RATIO_STORE_H

#include <flint/fmpq_mpoly.h>

#include "analysis/taylor/ratio.h"

/* A call of FLINT costs about as much as this many products of two terms. */
enum { WORK_OF_A_CALL = 8 };

/* In lowest terms; the denominator's first coefficient is 1. */
struct ratio {
    const fmpq_mpoly_struct *above, *below;
};

struct ring_store {
    fmpq_mpoly_ctx_t context;
    struct stored {
        fmpq_mpoly_t polynomial;
        struct stored *next;
    } * last;
};

/* Zero; it is released with the ring. */
fmpq_mpoly_struct *polynomial_new(struct ring *ring);

/* Cancels common factors. */
const struct ratio *ratio_make(struct ring *ring, const fmpq_mpoly_struct *above,
                               const fmpq_mpoly_struct *below);

/* About the words in its coefficients. */
slong polynomial_bulk(const fmpq_mpoly_struct *p);

double polynomial_coefficient(const struct ring *ring, const fmpq_mpoly_struct *p, slong term);

#endif
