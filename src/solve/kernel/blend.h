/* One pass of a constant stencil over arrays in their own order, of any fields, stages and dimensions:
 *
 *     out[i] = sum_k weight_k array[index_k][i + offset_k],      first <= i < first + points
 *
 * A load that straddles two cache lines costs as much as two. Three terms that are neighbours in one array
 * therefore share aligned loads, and are shifted into place in registers. */
#ifndef PDECHECK_SOLVE_KERNEL_BLEND_H
#define PDECHECK_SOLVE_KERNEL_BLEND_H

#include "base/arena.h"

struct blend_term {
    size_t index;
    long offset;
    double weight;
};

struct blend;

/* The terms are copied. No two have the same array and offset. */
struct blend *blend_plan(struct arena *arena, const struct blend_term *terms, size_t count, long first,
                         size_t points);

/* `out` is none of the arrays that are read. It is fastest if all of them begin on a cache line. */
void blend_run(struct blend *blend, double *const *array, double *out);

#endif
