#include "solve/lattice.h"

#include <gsl/gsl_sort.h>
#include <math.h>

/* Coordinates this close, as a share of the domain, are one: it allows for round-off in a mesh generator. */
static const double SAME_COORDINATE = 1e-10;
/* The faces are believed if the last one lands this near the domain's end, as a share of the last cell. */
static const double FACE_MISFIT = 1e-3;

/* The different coordinates on an axis. Adds stride times each point's rank among them to its place. */
static struct lattice_axis own_axis(struct arena *arena, const struct solution *solution, int axis,
                                    size_t stride, size_t *place)
{
    const double *x = solution->coordinate[axis];
    struct interval span = solution->grid.domain.axis[axis];
    size_t *rising = NEW(arena, size_t, solution->count);
    gsl_sort_index(rising, x, 1, solution->count);
    struct lattice_axis line = {.at = NEW(arena, double, solution->count)};
    for (size_t k = 0; k < solution->count; k++) {
        size_t i = rising[k];
        if (k == 0 || x[i] - line.at[line.count - 1] > SAME_COORDINATE * (span.to - span.from))
            line.at[line.count++] = x[i];
        place[i] += stride * (line.count - 1);
    }
    return line;
}

/* Each face mirrors the one before in the cell's middle. NULL where that does not fill the interval. */
static double *faces_from_middles(struct arena *arena, const struct lattice_axis *line, struct interval span)
{
    double *edge = NEW(arena, double, line->count + 1);
    edge[0] = span.from;
    for (size_t i = 0; i < line->count; i++) {
        edge[i + 1] = 2 * line->at[i] - edge[i];
        if (!(edge[i + 1] > edge[i]))
            return NULL;
    }
    double end = edge[line->count];
    return fabs(end - span.to) <= FACE_MISFIT * (end - edge[line->count - 1]) ? edge : NULL;
}

static struct lattice_axis grid_axis(struct arena *arena, const struct grid *grid, int axis)
{
    struct lattice_axis line = {.count = (size_t)grid->points[axis]};
    line.at = NEW(arena, double, line.count);
    for (size_t i = 0; i < line.count; i++)
        line.at[i] = grid_coordinate(grid, axis, (long)i);
    if (grid->domain.kind == GRID_AVERAGES) {
        line.edge = NEW(arena, double, line.count + 1);
        for (size_t i = 0; i <= line.count; i++)
            line.edge[i] = grid->domain.axis[axis].from + (double)i * grid->spacing[axis];
    }
    return line;
}

static bool own_lattice(struct arena *arena, const struct solution *solution, struct lattice *lattice)
{
    const struct domain *domain = &solution->grid.domain;
    size_t *place = NEW(arena, size_t, solution->count);
    size_t size = 1;
    for (int axis = 0; axis < domain->dimension; axis++) {
        struct lattice_axis *line = &lattice->axis[axis];
        *line = own_axis(arena, solution, axis, size, place);
        size *= line->count;
        if (size > solution->count)
            return false;
        if (domain->kind == GRID_AVERAGES)
            line->edge = faces_from_middles(arena, line, domain->axis[axis]);
    }
    if (size != solution->count)
        return false;
    bool *taken = NEW(arena, bool, size);
    lattice->point = NEW(arena, size_t, size);
    for (size_t i = 0; i < size; i++) {
        if (taken[place[i]])
            return false;
        taken[place[i]] = true;
        lattice->point[place[i]] = i;
    }
    return true;
}

bool lattice_of(struct arena *arena, const struct solution *solution, struct lattice *lattice)
{
    *lattice = (struct lattice){0};
    for (int axis = 0; axis < SPACE_AXES; axis++)
        if (axis >= solution->grid.domain.dimension)
            lattice->axis[axis] = (struct lattice_axis){.count = 1, .at = NEW(arena, double, 1)};
        else if (!solution->coordinate[0])
            lattice->axis[axis] = grid_axis(arena, &solution->grid, axis);
    return !solution->coordinate[0] || own_lattice(arena, solution, lattice);
}
