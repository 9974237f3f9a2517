/* A source as a short sum of products, amplitude(t) shape(x), as manufactured solutions mostly give. */
#ifndef PDECHECK_SOLVE_MARCH_SEPARATE_H
#define PDECHECK_SOLVE_MARCH_SEPARATE_H

#include "formula/expr.h"
#include "solve/kernel/stencil.h"

struct separation {
    size_t count;
    struct product {
        const struct expr *amplitude, *shape;
    } term[MAX_SHAPES];
};

/* False if `e` is not written as one. */
bool separate(struct arena *arena, const struct expr *e, struct separation *separation);

#endif
