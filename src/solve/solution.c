#include "solve/solution.h"

static long index_along(const struct grid *grid, int axis, size_t i)
{
    for (int lower = 0; lower < axis; lower++)
        i /= (size_t)grid->points[lower];
    return (long)(i % (size_t)grid->points[axis]);
}

double solution_coordinate(const struct solution *solution, int axis, size_t i)
{
    if (solution->coordinate[axis])
        return solution->coordinate[axis][i];
    return grid_coordinate(&solution->grid, axis, index_along(&solution->grid, axis, i));
}

double solution_weight(const struct solution *solution, size_t i)
{
    if (solution->weight)
        return solution->weight[i];
    double weight = 1;
    for (int axis = 0; axis < solution->grid.domain.dimension; axis++)
        weight *= grid_weight(&solution->grid, axis, index_along(&solution->grid, axis, i));
    return weight;
}
