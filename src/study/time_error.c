/* With a constant dt the error on the finest level is S + T: a space error that Richardson's rule gives
 * from the last two levels, and a time error that stays. Halving dt changes the result by D, and for a
 * method of order q in time
 *
 *     T = k D,      k = 1/(1 - 2^-q), between 1 and 2.
 *
 * If some such k accounts for what is left once S is taken out, the levels differ from `exact` by the time
 * error alone. A wrong `exact` or a wrong scheme leaves a rest. */
#include "study/observe.h"

#include <math.h>

#include "study/level.h"
#include "study/norms.h"
#include "study/points/resample.h"

/* The next terms of both errors, as a share of each, that the test allows for. */
static const double NEXT_TERMS = 0.15;

/* a - b on the points of `onto`; both are given on those of `from`. */
static double **difference_on(struct arena *arena, size_t fields, const struct solution *from,
                              double *const *a, double *const *b, const struct solution *onto)
{
    double **difference = fields_make(arena, fields, from->count);
    for (size_t f = 0; f < fields; f++)
        for (size_t i = 0; i < from->count; i++)
            difference[f][i] = a[f][i] - b[f][i];
    return resample(arena, fields, from, difference, onto);
}

static double l2(const struct solution *where, size_t fields, double *const *a, double *const *b)
{
    double norm[NORM_COUNT];
    norms_between(where, fields, a, b, norm);
    return norm[NORM_L2];
}

static double explained(struct arena *arena, size_t fields, const struct level_result *finest,
                        const struct solution *halved, double order)
{
    const struct solution *fine = &finest->solution;
    const struct solution *coarse = &finest[-1].solution;
    double **left = difference_on(arena, fields, fine, fine->value, finest->exact, coarse);
    double **change = difference_on(arena, fields, fine, fine->value, halved->value, coarse);
    double **space = resample(arena, fields, fine, fine->value, coarse);
    double richardson = 1 / expm1(order * log(finest[-1].h / finest->h));
    double along = 0;
    double length = 0;
    for (size_t f = 0; f < fields; f++)
        for (size_t i = 0; i < coarse->count; i++) {
            space[f][i] = richardson * (coarse->value[f][i] - space[f][i]);
            left[f][i] -= space[f][i];
            along += left[f][i] * change[f][i];
            length += change[f][i] * change[f][i];
        }
    double k = fmin(fmax(along / length, 1), 2);
    for (size_t f = 0; f < fields; f++)
        for (size_t i = 0; i < coarse->count; i++)
            change[f][i] *= k;
    double time = l2(coarse, fields, change, NULL);
    double rest = l2(coarse, fields, left, change);
    return rest <= NEXT_TERMS * (time + l2(coarse, fields, space, NULL)) && rest < time ? time : NAN;
}

bool time_error_explains(struct arena *arena, const struct study_options *options,
                         const struct case_result *result, double order, double *time_error,
                         struct error *error)
{
    const struct level_result *finest = &result->levels[result->level_count - 1];
    const struct grid *own = &finest->solution.grid;
    struct grid grid = grid_make(&own->domain, own->cells, own->dt / 2, 2 * own->steps);
    *time_error = NAN;
    struct arena *scratch = arena_child(arena);
    struct level_result halved;
    bool solved = level_try(scratch, result->c, &grid, options, &halved, error);
    if (solved && has_values(&halved.solution) && halved.solution.count == finest->solution.count)
        *time_error = explained(scratch, result->c->equation.field_count, finest, &halved.solution, order);
    arena_destroy(scratch);
    return solved || error->status == STATUS_BAD_INPUT;
}
