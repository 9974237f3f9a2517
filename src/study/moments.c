#include "study/moments.h"

#include "study/level.h"

static bool march_through(struct arena *arena, const struct study_case *c, struct grid grid,
                          const struct solve_options *asked, const struct study_options *options,
                          struct level_result *moments, struct error *error)
{
    grid.steps = 0;
    for (size_t k = 0; k < asked->snapshot_count; k++)
        grid.steps = asked->snapshot_steps[k] > grid.steps ? asked->snapshot_steps[k] : grid.steps;
    struct solution whole;
    if (!levels_allowed(c, &grid, 1, options, error) || !solve_level(arena, c, &grid, asked, &whole, error))
        return false;
    for (size_t k = 0; k < asked->snapshot_count; k++) {
        struct solution *solution = &moments[k].solution;
        *solution = whole;
        if (!whole.snapshots[k].value || (c->domain.steady && !has_values(&whole)))
            continue;
        solution->end = SOLUTION_COMPLETE;
        solution->value = whole.snapshots[k].value;
        solution->t = grid_time(&grid, whole.snapshots[k].step);
        if (!level_measure(arena, c, &moments[k], error))
            return false;
    }
    return true;
}

bool moments_solve(struct arena *arena, const struct study_case *c, const struct grid *grid,
                   const long *steps, size_t count, const struct study_options *options,
                   struct level_result *moments, struct error *error)
{
    struct solve_options asked = {
        .budget = &options->budget, .snapshot_steps = steps, .snapshot_count = count};
    if (solved_by_scheme(c, options))
        return march_through(arena, c, *grid, &asked, options, moments, error);
    const struct study_case *prepared =
        levels_allowed(c, grid, 1, options, error) ? levels_prepare(arena, c, options, error) : NULL;
    if (!prepared)
        return false;
    if (prepared->expect.skip != c->expect.skip)
        return fail(error, c->solver->place, "this solver cannot be run here: %s", prepared->expect.skip);
    for (size_t k = 0; k < count; k++) {
        struct grid until = *grid;
        until.steps = steps[k];
        if (!level_try(arena, prepared, &until, options, &moments[k], error))
            return false;
    }
    return true;
}
