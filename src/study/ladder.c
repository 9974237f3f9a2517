#include "study/ladder.h"

#include <math.h>

/* On fewer cells the stencils of the two sides meet. */
enum { LEAST_CELLS = 8 };

static bool fits(const struct grid *grid, size_t most_points)
{
    return (double)grid->points[0] * (double)grid->points[1] * (double)grid->points[2] <= (double)most_points;
}

/* The same cells and the same run, in steps that are `factor` times as long. */
static struct grid with_steps_scaled(struct grid grid, double factor)
{
    grid.dt *= factor;
    grid.steps = whole_steps(fmax(1, (double)grid.steps / factor));
    return grid;
}

/* The cells of the finest grid of a ladder that is not the case's own. */
static long top_cells(const struct study_case *c, size_t most_points)
{
    const long least = LEAST_CELLS << (LADDER_LEAST - 1);
    long cells = c->refine.levels[c->refine.count - 1].cells[0];
    while (cells < least)
        cells *= 2;
    for (struct grid grid = case_grid(c, cells); cells >= 2 * least && !fits(&grid, most_points);
         grid = case_grid(c, cells))
        cells /= 2;
    return cells;
}

static struct ladder ladder_empty(struct arena *arena, const struct study_case *c)
{
    return (struct ladder){.grids = NEW(arena, struct grid, c->refine.count + LADDER_LEAST + 1)};
}

static struct ladder halved_in_space(struct arena *arena, const struct study_case *c, size_t most_points)
{
    struct ladder ladder = ladder_empty(arena, c);
    long cells = top_cells(c, most_points);
    for (int halvings = LADDER_LEAST - 1; halvings >= 0; halvings--)
        ladder.grids[ladder.count++] = case_grid(c, cells >> halvings);
    return ladder;
}

static struct ladder halved_in_time(struct arena *arena, const struct study_case *c, size_t most_points)
{
    struct ladder ladder = ladder_empty(arena, c);
    ladder.grids[ladder.count++] = case_grid(c, top_cells(c, most_points));
    while (ladder.count < LADDER_LEAST)
        ladder_extend(c, &ladder);
    return ladder;
}

struct ladder ladder_of(struct arena *arena, const struct study_case *c, size_t most_points)
{
    struct ladder ladder = ladder_empty(arena, c);
    for (; ladder.own < c->refine.count && fits(&c->refine.levels[ladder.own], most_points); ladder.own++)
        ladder.grids[ladder.count++] = c->refine.levels[ladder.own];
    if (ladder.count >= LADDER_LEAST)
        return ladder;
    return c->refine.path == PATH_TIME_ALONE ? halved_in_time(arena, c, most_points)
                                             : halved_in_space(arena, c, most_points);
}

struct ladder ladder_to_zero(struct arena *arena, const struct study_case *c, size_t most_points)
{
    if (c->refine.path == PATH_JOINT || c->domain.steady)
        return ladder_of(arena, c, most_points);
    struct ladder ladder = halved_in_space(arena, c, most_points);
    for (size_t i = 1; i < ladder.count; i++)
        ladder.grids[i] = with_steps_scaled(ladder.grids[i],
                                            pow(ladder.grids[i].spacing[0] / ladder.grids[0].spacing[0], 2));
    return ladder;
}

void ladder_extend(const struct study_case *c, struct ladder *ladder)
{
    const struct grid *last = &ladder->grids[ladder->count - 1];
    ladder->grids[ladder->count++] =
        c->refine.path == PATH_TIME_ALONE ? with_steps_scaled(*last, 0.5) : case_grid(c, 2 * last->cells[0]);
}
