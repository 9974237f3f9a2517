/* A sample of one level that is small enough to plot. */
#include "study/profile.h"

#include <gsl/gsl_sort.h>
#include <math.h>

#include "solve/lattice.h"
#include "study/level.h"
#include "study/norms.h"

/* About what a figure resolves, along a line and along each side of a map. */
enum { LINE_POINTS = 401, SIDE_POINTS = 65, SCATTERED_POINTS = SIDE_POINTS * SIDE_POINTS };

struct choice {
    size_t *points;
    size_t count, columns;
};

static size_t at_most(size_t count, size_t most)
{
    return count < most ? count : most;
}

/* The k-th of `taken` items spread over `count`, both ends among them. */
static size_t spread(size_t k, size_t taken, size_t count)
{
    return taken > 1 ? (k * (count - 1) + (taken - 1) / 2) / (taken - 1) : 0;
}

static struct choice from_lattice(struct arena *arena, const struct lattice *lattice, int dimension)
{
    size_t nx = lattice->axis[0].count;
    size_t ny = lattice->axis[1].count;
    size_t columns = at_most(nx, dimension == 1 ? LINE_POINTS : SIDE_POINTS);
    size_t rows = at_most(ny, SIDE_POINTS);
    size_t slice = lattice->axis[2].count / 2 * nx * ny;
    struct choice choice = {NEW(arena, size_t, (rows * columns)), 0, dimension > 1 ? columns : 0};
    for (size_t j = 0; j < rows; j++)
        for (size_t i = 0; i < columns; i++)
            choice.points[choice.count++] =
                lattice_point(lattice, slice + spread(j, rows, ny) * nx + spread(i, columns, nx));
    return choice;
}

/* In order of x; in 3-D, from the points nearest the middle plane, as many as one layer holds. */
static struct choice from_scattered(struct arena *arena, const struct solution *solution)
{
    const struct domain *domain = &solution->grid.domain;
    size_t count = solution->count;
    double *key = arena_copy(arena, solution->coordinate[0], count, sizeof *key);
    for (size_t i = 0; i < count && domain->dimension == 3; i++)
        key[i] = fabs(solution->coordinate[2][i] - (domain->axis[2].from + domain->axis[2].to) / 2);
    size_t *rising = NEW(arena, size_t, count);
    gsl_sort_index(rising, key, 1, count);
    if (domain->dimension == 3)
        count = (size_t)pow((double)count, 2.0 / 3);
    size_t taken = at_most(count, domain->dimension == 1 ? LINE_POINTS : SCATTERED_POINTS);
    for (size_t k = 0; k < taken; k++)
        rising[k] = rising[spread(k, taken, count)];
    return (struct choice){rising, taken, 0};
}

static double **pick_values(struct arena *arena, size_t fields, double *const *values, struct choice choice)
{
    double **picked = fields_make(arena, fields, choice.count);
    for (size_t f = 0; f < fields; f++)
        for (size_t k = 0; k < choice.count; k++)
            picked[f][k] = values[f][choice.points[k]];
    return picked;
}

static double *pick_coordinates(struct arena *arena, const struct solution *solution, int axis,
                                struct choice choice)
{
    double *picked = NEW(arena, double, choice.count);
    for (size_t k = 0; k < choice.count; k++)
        picked[k] = solution_coordinate(solution, axis, choice.points[k]);
    return picked;
}

void profile_sample(struct arena *arena, struct case_result *result)
{
    size_t fields = result->c->equation.field_count;
    int dimension = result->c->domain.dimension;
    for (size_t i = result->level_count; i-- > 0;) {
        const struct level_result *level = &result->levels[i];
        const struct solution *solution = &level->solution;
        if (!has_values(solution) || !isfinite(largest_value(fields, solution->count, solution->value)))
            continue;
        struct arena *scratch = arena_child(arena);
        struct lattice lattice;
        struct choice choice = lattice_of(scratch, solution, &lattice)
                                   ? from_lattice(scratch, &lattice, dimension)
                                   : from_scattered(scratch, solution);
        result->profile = (struct profile){
            .level = i,
            .count = choice.count,
            .columns = choice.columns,
            .x = pick_coordinates(arena, solution, 0, choice),
            .y = dimension > 1 ? pick_coordinates(arena, solution, 1, choice) : NULL,
            .value = pick_values(arena, fields, solution->value, choice),
            .exact = level->exact ? pick_values(arena, fields, level->exact, choice) : NULL,
        };
        arena_destroy(scratch);
        return;
    }
}
