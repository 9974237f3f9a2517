/* A solution's points seen as a product of one list for each axis, uniform or stretched. */
#ifndef PDECHECK_SOLVE_LATTICE_H
#define PDECHECK_SOLVE_LATTICE_H

#include "solve/solution.h"

struct lattice_axis {
    size_t count;
    double *at;   /* rising */
    double *edge; /* count + 1 faces, for cell averages whose points are the cells' middles; else NULL */
};

struct lattice {
    struct lattice_axis axis[SPACE_AXES]; /* one point on an axis that the domain lacks */
    size_t *point; /* the solution's index of each place, x running fastest; NULL if they are the same */
};

/* False for scattered points. */
bool lattice_of(struct arena *arena, const struct solution *solution, struct lattice *lattice);

static inline size_t lattice_point(const struct lattice *lattice, size_t place)
{
    return lattice->point ? lattice->point[place] : place;
}

#endif
