/* What a level will take, from the shape of its scheme alone. */
#include <math.h>

#include "solve/solve.h"

/* Newton's method takes about this many iterations in a step, and in a steady solve. */
enum { NEWTON_ITERATIONS = 4 };

/* A matrix entry is a value and a column. */
static const double ENTRY_BYTES = sizeof(double) + sizeof(int);

/* The start of a row, two vectors, and the diagonal and pivots of the factors. */
static const double ROW_BYTES = 5 * sizeof(double);

static double stencil_points(const struct scheme *scheme)
{
    return 1 + scheme->reach[SIDE_LEFT] + scheme->reach[SIDE_RIGHT] + scheme->reach[SIDE_BOTTOM] +
           scheme->reach[SIDE_TOP];
}

/* To gain a digit, point relaxation takes sweeps in proportion to N^2, and the best SOR and ADI to N. */
static double relaxation_sweeps(const struct study_case *c, const struct grid *grid)
{
    double n = fmax((double)grid->cells[0], (double)grid->cells[1]);
    double e_folds = fmax(1, -log(c->iteration.tolerance));
    switch (c->iteration.method) {
    case ITERATION_DIRECT:
        return 1;
    case ITERATION_JACOBI:
        return e_folds * 2 * n * n / (M_PI * M_PI);
    case ITERATION_GAUSS_SEIDEL:
        return e_folds * n * n / (M_PI * M_PI);
    default:
        return e_folds * n / M_PI;
    }
}

struct cost solve_cost(const struct study_case *c, const struct grid *grid)
{
    double points = (double)grid->points[0] * (double)grid->points[1] * (double)grid->points[2];
    double steps = grid->domain.steady ? 1 : (double)grid->steps, fields = (double)c->equation.field_count;
    struct cost cost = {.work = 0, .memory = points * fields * sizeof(double)};
    const struct scheme *scheme = c->scheme;
    if (!scheme) {
        cost.work = points * steps * fields;
        return cost;
    }
    cost.memory += points * (double)scheme->slot_count * sizeof(double);
    for (size_t s = 0; s < scheme->stage_count; s++) {
        const struct stage *stage = &scheme->stages[s];
        double rows = points * (double)stage->count;
        cost.work += rows * steps * (stage->linear ? 1 : NEWTON_ITERATIONS);
        /* In one dimension, pivoting makes the factors half as wide again as the matrix. */
        if (stage->implicit || grid->domain.steady)
            cost.memory += rows * (ROW_BYTES + stencil_points(scheme) * (double)stage->count *
                                                   (ENTRY_BYTES + 1.5 * sizeof(double)));
    }
    if (grid->domain.steady)
        cost.work *= relaxation_sweeps(c, grid);
    return cost;
}
