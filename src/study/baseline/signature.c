/* Each is a root mean square over the fields and over points that are spread through space and time:
 *
 *     equation     of what the equation leaves when field f is 2 + sin(f + x + 2y + 3z + 4t)
 *     solution     of the exact solution or, without one, of the initial data
 *
 * Nothing here may change while format 1 is read. */
#include "study/baseline/signature.h"

#include <math.h>

#include "exact/exact.h"
#include "formula/transform.h"
#include "formula/value.h"

enum { SAMPLES = 16 };

/* Along each axis, point k lies at the fractional part of k times the root of a prime. */
static void sample_point(const struct study_case *c, int k, double at[VARIABLE_COUNT])
{
    static const double primes[AXIS_COUNT] = {2, 3, 5, 7};
    grid_variables(&c->refine.levels[0], at);
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        struct interval span = c->domain.axis[axis];
        bool present = axis == VAR_T ? !c->domain.steady : axis < c->domain.dimension;
        at[axis] = present ? span.from + fmod(k * sqrt(primes[axis]), 1) * interval_length(span) : 0;
    }
}

static double formula_squares(const struct study_case *c, const struct expr *formula)
{
    double sum = 0;
    for (int k = 1; k <= SAMPLES; k++) {
        double at[VARIABLE_COUNT];
        sample_point(c, k, at);
        sum += formula ? pow(expr_value(formula, at), 2) : NAN;
    }
    return sum;
}

static double exact_squares(const struct study_case *c, struct exact *exact, size_t field)
{
    double sum = 0;
    for (int k = 1; k <= SAMPLES; k++) {
        double at[VARIABLE_COUNT];
        const double *coordinate[SPACE_AXES] = {NULL};
        sample_point(c, k, at);
        for (int axis = 0; axis < c->domain.dimension; axis++)
            coordinate[axis] = &at[axis];
        double value;
        exact_at_points(exact, (int)field, at[VAR_T], 1, coordinate, &value);
        sum += value * value;
    }
    return sum;
}

static const struct expr *const *trial_fields(struct arena *arena, size_t count)
{
    const struct expr **fields = NEW(arena, const struct expr *, count);
    for (size_t f = 0; f < count; f++) {
        const struct expr *phase = expr_number(arena, (double)f);
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            phase = expr_add(arena, phase,
                             expr_multiply(arena, expr_number(arena, axis + 1),
                                           expr_variable(arena, (enum variable)axis)));
        fields[f] = expr_add(arena, expr_number(arena, 2), expr_unary(arena, EXPR_SIN, phase));
    }
    return fields;
}

static double root_mean(double squares, size_t fields)
{
    return isfinite(squares) ? sqrt(squares / (double)(SAMPLES * fields)) : NAN;
}

struct signature signature_of(struct arena *arena, const struct study_case *c)
{
    struct arena *scratch = arena_child(arena);
    size_t count = c->equation.field_count;
    const struct expr *const *trial = trial_fields(scratch, count);
    struct error unfit;
    struct exact *exact =
        c->exact_kind == EXACT_NONE ? NULL : exact_open(scratch, c, &c->refine.levels[0], &unfit);
    struct signature squares = {0, 0};
    for (size_t f = 0; f < count; f++) {
        squares.equation += formula_squares(c, expr_insert_fields(scratch, c->equation.residual[f], trial));
        squares.solution +=
            exact ? exact_squares(c, exact, f) : formula_squares(c, c->initial ? c->initial[f] : NULL);
    }
    arena_destroy(scratch);
    return (struct signature){root_mean(squares.equation, count), root_mean(squares.solution, count)};
}
