/* Norms against sums done by hand, and resampling against polynomials, which it must reproduce. */
#include "study/norms.h"

#include "base/number.h"
#include "study/points/resample.h"
#include "tap.h"

static struct solution on_grid(struct arena *arena, enum grid_kind kind, int dimension, long cells)
{
    struct domain domain = {.dimension = dimension, .steady = true, .axis = {{0, 1}, {0, 1}}, .kind = kind};
    struct solution solution = {.grid = grid_make(&domain, (long[]){cells, cells, 1}, NAN, 0)};
    solution.count = grid_size(&solution.grid);
    solution.value = fields_make(arena, 1, solution.count);
    return solution;
}

static void test_norms(struct arena *arena)
{
    struct solution nodes = on_grid(arena, GRID_NODES, 1, 4);
    double *fields[] = {(double[]){4, 0, -2, 0, 0}, (double[]){0, 3, 3, 3, 0}};
    double norm[NORM_COUNT];
    norms_between(&nodes, 1, fields, NULL, norm);
    near(norm[NORM_L1], 4.0 / 8 + 2.0 / 4, 1e-15, "l1 gives an end node half the weight");
    near(norm[NORM_L2], sqrt(16.0 / 8 + 4.0 / 4), 1e-15, "and so does l2");
    norms_between(&nodes, 2, fields, NULL, norm);
    ok(norm[NORM_L1] == 2.25 && norm[NORM_LINF] == 4, "each norm of a system is its worst field's");

    fields[1][1] = 1e200;
    norms_between(&nodes, 2, fields, NULL, norm);
    near(norm[NORM_L2] / 1e200, 0.5, 1e-15, "a square does not overflow");
    fields[0][1] = NAN;
    norms_between(&nodes, 2, fields, NULL, norm);
    ok(isnan(norm[NORM_L1]) && isnan(norm[NORM_L2]) && isnan(norm[NORM_LINF]),
       "one NaN is seen in every norm");

    struct solution square = on_grid(arena, GRID_NODES, 2, 5);
    for (size_t i = 0; i < square.count; i++)
        square.value[0][i] = solution_coordinate(&square, 0, i) * solution_coordinate(&square, 1, i);
    norms_between(&square, 1, square.value, NULL, norm);
    near(norm[NORM_L1], 0.25, 1e-15, "the mean of xy over the square is 1/4");
}

/* x^3 y^2, or its mean over the cell. */
static void fill(struct solution *s)
{
    double h = s->grid.domain.kind == GRID_AVERAGES ? s->grid.spacing[0] : 0;
    for (size_t i = 0; i < s->count; i++) {
        double x = solution_coordinate(s, 0, i);
        double y = solution_coordinate(s, 1, i);
        s->value[0][i] = (x * x * x + x * h * h / 4) * (y * y + h * h / 12);
    }
}

static double misfit(struct arena *arena, struct solution fine, struct solution coarse)
{
    double norm[NORM_COUNT];
    fill(&fine);
    fill(&coarse);
    norms_between(&coarse, 1, coarse.value, resample(arena, 1, &fine, fine.value, &coarse), norm);
    return norm[NORM_LINF];
}

static struct solution scattered(struct arena *arena, long cells)
{
    struct solution s = on_grid(arena, GRID_CENTRES, 2, cells);
    double **own = fields_make(arena, 2, s.count);
    uint64_t seed = 3;
    for (int axis = 0; axis < 2; axis++)
        for (size_t i = 0; i < s.count; i++)
            own[axis][i] = solution_coordinate(&s, axis, i) + (random_next(&seed) - 0.5) / (double)cells;
    s.coordinate[0] = own[0];
    s.coordinate[1] = own[1];
    return s;
}

static void test_resampling(struct arena *arena)
{
    static const char *const names[] = {"nodes", "centres", "cell averages"};
    for (enum grid_kind kind = GRID_NODES; kind <= GRID_AVERAGES; kind++)
        for (long fine = 15; fine <= 20; fine += 5)
            ok(misfit(arena, on_grid(arena, kind, 2, fine), on_grid(arena, kind, 2, 10)) < 1e-12,
               "%s go from %ld cells to 10", names[kind], fine);
    struct solution coarse = on_grid(arena, GRID_CENTRES, 2, 4);
    double order =
        log2(misfit(arena, scattered(arena, 16), coarse) / misfit(arena, scattered(arena, 64), coarse)) / 2;
    ok(order > 4.5, "scattered points are resampled at fifth order (%.2f)", order);
}

int main(void)
{
    struct arena *arena = arena_create();
    test_norms(arena);
    test_resampling(arena);
    arena_destroy(arena);
    return tap_done();
}
