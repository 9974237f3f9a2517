/* Choosing a method for a linear system, and telling whether it is singular.
 *
 * The size of a pivot says little: a fine grid or a row in other units makes small ones. The measure used
 * is Skeel's condition number | |A^-1| |A| |x| | / |x|, which no scaling of the rows changes, at the x
 * that A^-1 magnifies most. A step of inverse iteration finds that x, and a second gives the number. */
#include "solve/matrix.h"

#include <float.h>
#include <math.h>

#include "base/number.h"
#include "solve/kernel/stencil.h"
#include "solve/matrix/method.h"
#include "solve/matrix/rows.h"

/* Rounding the entries of a singular matrix leaves it a condition number of 1/DBL_EPSILON or so, and the
 * estimate may be a few times too low. The second difference on N points has N^2/2, and passes up to 3e7. */
#define MAX_CONDITION (1 / (8 * DBL_EPSILON))

struct factors {
    struct arena *arena;
    struct arena *room; /* of the method */
    const struct method *method;
    void *state;
    double *x, *y; /* for the condition number; allocated when first needed */
};

/* y = A^-1 S |A| |x|. S has the signs of x and of the diagonal, as the left null vector usually has, and
 * sizes that vary, so that no symmetry hides one. Gives |y|/|x|. */
static double magnification(struct factors *factors, const struct matrix *matrix, const double *x, double *y)
{
    size_t rows = matrix_rows(matrix);
    uint64_t seed = 1;
    for (size_t row = 0; row < rows; row++) {
        double size = 0, sign = x[row];
        for (size_t k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
            size += fabs(matrix->value[k] * x[matrix->column[k]]);
            sign = (size_t)matrix->column[k] == row && matrix->value[k] < 0 ? -sign : sign;
        }
        y[row] = copysign(size * (0.5 + random_next(&seed)), sign);
    }
    factors_solve(factors, y);
    return row_magnitude(y, rows) / row_magnitude(x, rows);
}

static double condition_number(struct factors *factors, const struct matrix *matrix)
{
    if (factors->method->condition)
        return factors->method->condition(factors->state);
    size_t rows = matrix_rows(matrix);
    if (!factors->x) {
        factors->x = NEW(factors->arena, double, rows);
        factors->y = NEW(factors->arena, double, rows);
    }
    for (size_t row = 0; row < rows; row++)
        factors->x[row] = 1;
    magnification(factors, matrix, factors->x, factors->y);
    return magnification(factors, matrix, factors->y, factors->x);
}

static bool choose_and_factor(struct factors *factors, const struct matrix *matrix)
{
    static const struct method *const methods[] = {&method_lines, &method_transform, &method_banded,
                                                   &method_sparse};
    for (size_t k = 0; k < COUNT(methods); k++) {
        arena_destroy(factors->room);
        factors->room = arena_child(factors->arena);
        factors->method = methods[k];
        factors->state = methods[k]->plan(factors->room, matrix);
        if (factors->state && methods[k]->factor(factors->state, matrix))
            return true;
        if (factors->state && methods[k]->pivots)
            break;
    }
    return false;
}

bool factors_update(struct factors *factors, const struct matrix *matrix)
{
    double dominance = matrix_dominance(matrix);
    if (isnan(dominance))
        return false;
    bool planned = factors->state && !factors->method->plan_reads_values;
    if (!(planned && factors->method->factor(factors->state, matrix)) && !choose_and_factor(factors, matrix))
        return false;
    /* The condition number is at most 1/dominance (Varah), which settles it for most time steps. */
    return dominance * MAX_CONDITION > 1 || condition_number(factors, matrix) < MAX_CONDITION;
}

struct factors *matrix_factor(struct arena *arena, const struct matrix *matrix)
{
    struct factors *factors = NEW(arena, struct factors, 1);
    factors->arena = arena_child(arena);
    if (factors_update(factors, matrix))
        return factors;
    arena_destroy(factors->arena);
    return NULL;
}

const char *factors_method(const struct factors *factors)
{
    return factors->method->name;
}

void factors_solve(struct factors *factors, double *b)
{
    factors->method->solve(factors->state, b);
}
