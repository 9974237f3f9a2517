/* Solving a case from its text, for the tests of the engine. */
#ifndef PDECHECK_TESTS_MARCHING_H
#define PDECHECK_TESTS_MARCHING_H

#include "base/number.h"
#include "cases.h"
#include "exact/exact.h"
#include "solve/solve.h"
#include "tap.h"

static inline void bail_out_unless(bool done, const struct error *error)
{
    if (done)
        return;
    fprintf(stderr, "%s\n", error->text);
    exit(1);
}

static inline struct solution solved_with(struct arena *arena, const struct study_case *c,
                                          struct solve_options options)
{
    struct solution solution;
    struct error error;
    bail_out_unless(solve_level(arena, c, &c->refine.levels[0], &options, &solution, &error), &error);
    return solution;
}

/* The coarsest level. */
static inline struct solution solved(struct arena *arena, const char *yaml)
{
    return solved_with(arena, case_from(arena, yaml), (struct solve_options){0});
}

static inline double distance(const double *a, const double *b, size_t count)
{
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = larger(most, fabs(a[i] - b[i]));
    return most;
}

/* From `exact`, in the maximum norm. */
static inline double error_of_solution(struct arena *arena, const struct study_case *c,
                                       const struct solution *solution)
{
    struct error error;
    struct exact *exact = exact_open(arena, c, &solution->grid, &error);
    bail_out_unless(exact, &error);
    double *wanted = NEW(arena, double, solution->count), most = 0;
    for (size_t field = 0; field < c->equation.field_count; field++) {
        exact_on_box(exact, (int)field, solution->t, &solution->grid, box_of_grid(&solution->grid), wanted);
        most = larger(most, distance(solution->value[field], wanted, solution->count));
    }
    return most;
}

#endif
