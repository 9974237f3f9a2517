/* A source or a boundary value that is taken at the wrong time. A scheme is run again with its data moved by
 * a part of a step. A solver is given one very short step, and then two of half the length: their results
 * differ by
 *
 *     dt^2 (a u_tt + b f_t)
 *
 * where a is not 0 for a method of first order, and b is half the number of steps by which f comes late. */
#include "study/diagnosis/examine.h"

static const char *const MEND = "take the data at the time on which the scheme is centred: n+1/2 for "
                                "Crank-Nicolson, and a stage's own time in a Runge-Kutta method";

/* The fit must leave less than this share, and have |a| below this and |b| above it. */
static const double CLEAR = 0.04;

static const struct expr *moved(const struct enquiry *q, const struct expr *e, double steps, bool *changed)
{
    *changed |= e && e->uses & USES(VAR_T);
    return e ? expr_shift(q->scratch, e, (double[AXIS_COUNT]){[VAR_T] = steps}) : NULL;
}

/* A copy of the case whose source, or whose boundary data, come `steps` later. NULL if it has none that
 * change. A condition that does not mention dt is taken at the right time by pdecheck itself. */
static const struct study_case *with_data_moved(const struct enquiry *q, bool boundary, double steps)
{
    struct arena *arena = q->scratch;
    struct study_case *c = arena_copy(arena, q->c, 1, sizeof *c);
    struct scheme *scheme = arena_copy(arena, c->scheme, 1, sizeof *scheme);
    bool changed = false;
    c->scheme = scheme;
    scheme->slots = arena_copy(arena, scheme->slots, scheme->slot_count, sizeof *scheme->slots);
    scheme->stages = arena_copy(arena, scheme->stages, scheme->stage_count, sizeof *scheme->stages);
    for (size_t s = 0; !boundary && s < scheme->slot_count; s++)
        scheme->slots[s].definition = moved(q, scheme->slots[s].definition, steps, &changed);
    for (struct stage *stage = scheme->stages; stage < scheme->stages + scheme->stage_count; stage++) {
        stage->updates = arena_copy(arena, stage->updates, stage->count, sizeof *stage->updates);
        for (struct update *update = stage->updates; update < stage->updates + stage->count; update++) {
            if (!boundary)
                update->residual = moved(q, update->residual, steps, &changed);
            for (int side = 0; boundary && side < SIDE_COUNT; side++)
                update->closure[side] = moved(q, update->closure[side], steps, &changed);
        }
    }
    for (int side = 0; boundary && side < 2 * c->domain.dimension; side++) {
        c->boundary[side] = arena_copy(arena, c->boundary[side], q->fields, sizeof *c->boundary[side]);
        for (struct condition *condition = c->boundary[side]; condition < c->boundary[side] + q->fields;
             condition++)
            if (condition->g && condition->g->uses & USES(VAR_DT))
                condition->g = moved(q, condition->g, steps, &changed);
    }
    return changed ? c : NULL;
}

static bool cured_by_moving(struct enquiry *q, bool boundary)
{
    static const double tries[] = {0.5, 1, -0.5, -1};
    for (size_t i = 0; i < COUNT(tries); i++) {
        const struct study_case *altered = with_data_moved(q, boundary, tries[i]);
        double order = altered ? order_if_cured(q, altered) : NAN;
        if (isnan(order))
            continue;
        enquiry_find(
            q, FINDING_SOURCE_TIME,
            boundary ? "take the boundary value at the time of the level that it sets: t + dt for u[n+1,j]"
                     : MEND,
            "With the %s taken %s a step %s, the order is %.2f.", boundary ? "boundary data" : "source",
            fabs(tries[i]) < 1 ? "half" : "all of", tries[i] > 0 ? "later" : "earlier", order);
        return true;
    }
    return false;
}

static bool scheme_mistimes_data(struct enquiry *q)
{
    const struct consistency *derived = &q->result->analysis->consistency;
    if (cured_by_moving(q, true))
        return true;
    if (!enquiry_has(q, FINDING_TIME_ORDER))
        return false;
    if (cured_by_moving(q, false))
        return true;
    if (!falls_short(q, derived->order) || !(derived->order_without_sources >= q->wanted - ORDER_GAP))
        return false;
    enquiry_find(q, FINDING_SOURCE_TIME, MEND,
                 "The truncation error is of order %g through the terms with the source, and of order %g "
                 "without them.",
                 derived->order, derived->order_without_sources);
    return true;
}

/* Points in the middle half of the domain, which a very short step leaves untouched by the sides. */
static bool is_central(const struct enquiry *q, const struct solution *solution, size_t i,
                       double at[VARIABLE_COUNT])
{
    bool central = true;
    for (int axis = 0; axis < q->c->domain.dimension; axis++) {
        struct interval extent = q->c->domain.axis[axis];
        at[axis] = solution_coordinate(solution, axis, i);
        central &= fabs(at[axis] - (extent.from + extent.to) / 2) <= interval_length(extent) / 4;
    }
    return central;
}

/* Least squares for change = a shape[0] + b shape[1]. False if it fits badly, or the shapes are too alike. */
static bool fit_shapes(const struct enquiry *q, const struct solution *where, const double *change,
                       const struct expr *const shape[2], double t, double factor[2])
{
    double at[VARIABLE_COUNT], gram[2][2] = {{0}}, right[2] = {0}, whole = 0;
    limit_variables(q, at);
    at[VAR_T] = t;
    for (size_t i = 0; i < where->count; i++) {
        if (!is_central(q, where, i, at))
            continue;
        double value[2] = {expr_value(shape[0], at), expr_value(shape[1], at)};
        for (int k = 0; k < 4; k++)
            gram[k / 2][k % 2] += value[k / 2] * value[k % 2];
        right[0] += value[0] * change[i];
        right[1] += value[1] * change[i];
        whole += change[i] * change[i];
    }
    double determinant = gram[0][0] * gram[1][1] - gram[0][1] * gram[1][0];
    factor[0] = (right[0] * gram[1][1] - right[1] * gram[0][1]) / determinant;
    factor[1] = (right[1] * gram[0][0] - right[0] * gram[1][0]) / determinant;
    return determinant > CLEAR * CLEAR * gram[0][0] * gram[1][1] &&
           whole - factor[0] * right[0] - factor[1] * right[1] < CLEAR * CLEAR * whole;
}

static bool solver_mistimes_source(struct enquiry *q)
{
    struct arena *arena = q->scratch;
    const struct study_case *c = q->c;
    if (!enquiry_has(q, FINDING_TIME_ORDER) || !exact_is_plain(q) || q->fields > 1 ||
        c->equation.time_order[0] != 1 || !(c->equation.residual[0]->uses & USES(VAR_T)) ||
        !can_change_end(q))
        return false;
    const struct grid *coarsest = &c->refine.levels[0];
    double dt = coarsest->dt * fmin(1, coarsest->spacing[0] / interval_length(c->domain.axis[VAR_X])) / 20;
    struct level_result run[2];
    struct study_case brief = *c;
    for (int k = 0; k < 2; k++) {
        struct grid grid = grid_with_steps(coarsest, dt / (k + 1), k + 1);
        brief.domain = grid.domain;
        if (!rerun(q, &brief, &grid, &run[k]) || run[k].solution.count != run[0].solution.count)
            return false;
    }
    const struct expr *residual = expr_expand(arena, c->equation.residual[0]);
    const struct expr *source_rate =
        expr_negate(arena, expr_partial(arena, residual, expr_variable(arena, VAR_T)));
    const struct expr *shape[] = {exact_derivative(q, 0, VAR_T, 2),
                                  expr_insert_fields(arena, source_rate, c->exact)};
    double **change = fields_combine(q, &run[0].solution, run[0].solution.value, -1, run[1].solution.value),
           factor[2];
    if (!fit_shapes(q, &run[0].solution, change[0], shape, c->domain.axis[VAR_T].from + dt / 2, factor) ||
        fabs(factor[0]) > CLEAR * dt * dt || fabs(factor[1]) < CLEAR * dt * dt)
        return false;
    enquiry_find(
        q, FINDING_SOURCE_TIME, MEND,
        "The error of one short step has the shape of the source's rate of change, and none of u_tt: the "
        "source is taken %.2f of a step too %s.",
        fabs(2 * factor[1] / (dt * dt)), factor[1] < 0 ? "early" : "late");
    return true;
}

bool examine_data_time(struct enquiry *q)
{
    return !q->c->domain.steady && (q->has_text ? scheme_mistimes_data(q) : solver_mistimes_source(q));
}
