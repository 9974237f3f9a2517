/* The time error, and the first steps. Halving dt on a fixed grid changes the result by a fixed share of the
 * time error, whatever its cause. Doing so on two levels gives that error's own order along the path. */
#include "study/diagnosis/examine.h"

/* Halving dt changes a first-order error by half. A change by this share means that a third of the error, at
 * least, is from time. A poor closure's own error depends a little on dt, so beside one it takes twice that.
 */
static const double TIME_SHARE = 0.15;

/* A change this many times the error shows that the solver did something else than it was asked to. */
static const double IGNORED = 8;

/* An error that is this share of its final size after a few steps was made at the start. */
static const double EARLY_SHARE = 0.3;

void measure_halving(struct enquiry *q)
{
    struct halving *halving = &q->halving;
    double change[2];
    halving->level = can_change_step(q) && q->c->refine.path != PATH_TIME_ALONE ? affordable_level(q, 2) : 0;
    for (size_t k = 0; halving->level > 0 && k < 2; k++) {
        const struct solution *own = &enquiry_level(q, halving->level - 1 + k)->solution;
        struct grid grid = grid_with_steps(&own->grid, own->grid.dt / 2, 2 * own->grid.steps);
        if (!rerun(q, q->c, &grid, &halving->halved[k]) || halving->halved[k].solution.count != own->count)
            return;
        change[k] =
            fields_norm(q, own, fields_combine(q, own, own->value, -1, halving->halved[k].solution.value));
        if (k == 1) {
            halving->share = change[1] / enquiry_level(q, halving->level)->error[q->norm];
            halving->order = order_on(q, halving->level, change[0], change[1]);
            halving->made = halving->share < IGNORED;
        }
    }
}

bool rerun_briefly(struct enquiry *q, size_t level, long steps, struct level_result *brief)
{
    const struct level_result *own = enquiry_level(q, level);
    struct grid grid = grid_with_steps(&own->solution.grid, own->solution.grid.dt, steps);
    struct study_case *shorter = arena_copy(q->scratch, q->c, 1, sizeof *q->c);
    shorter->domain = grid.domain;
    if (!can_change_end(q) || !rerun(q, shorter, &grid, brief) ||
        brief->solution.count != own->solution.count)
        return false;
    const struct solution *where = &own->solution;
    double from_end = fields_norm(q, where, fields_combine(q, where, brief->solution.value, -1, own->exact));
    return q->has_text || brief->error[q->norm] < from_end / 2 || steps + 1 == where->grid.steps;
}

static const char *time_mend(const struct enquiry *q)
{
    double exponent = q->c->refine.exponent * q->wanted / q->halving.order;
    if (q->c->refine.path != PATH_JOINT)
        return "take a smaller time step, or one that shrinks with the grid";
    return arena_printf(q->scratch,
                        "use a method of higher order in time, check the times at which it takes its data, "
                        "or let dt shrink like dx^%.2g",
                        exponent > 0 && exponent < 10 ? round(4 * exponent) / 4 : 2 * q->c->refine.exponent);
}

/* The analysis alone, where no run could be made. */
static bool predicted_time_order(struct enquiry *q)
{
    double in_time = q->has_text ? q->result->analysis->consistency.order_dt : NAN;
    double exponent = q->c->refine.path == PATH_TIME_ALONE ? 1 : q->c->refine.exponent;
    if (!falls_short(q, in_time * exponent) || falls_short(q, q->result->analysis->consistency.order_dx))
        return false;
    enquiry_find(q, FINDING_TIME_ORDER, "use a method of higher order in time, or let dt shrink faster",
                 "The truncation error is of order %g in dt, which gives order %g on this path.", in_time,
                 in_time * exponent);
    return true;
}

bool examine_time_order(struct enquiry *q)
{
    const struct halving *halving = &q->halving;
    if (q->c->refine.path == PATH_TIME_ALONE && q->result->outcome == OUTCOME_CONVERGES) {
        enquiry_find(q, FINDING_TIME_ORDER,
                     "use a method of higher order in time, and check the times at which it takes its data",
                     "With time refined alone, the order is %.2f.", q->result->order[q->norm]);
        return true;
    }
    if (!halving->made)
        return predicted_time_order(q);
    double before = enquiry_level(q, halving->level)->error[q->norm],
           after = halving->halved[1].error[q->norm];
    bool stalls_on_path =
        q->c->refine.path == PATH_JOINT && halving->order < ORDER_GAP && q->result->outcome == OUTCOME_STALLS;
    /* Where a smaller step makes things worse, as for upwinding, the time error only offsets that in space.
     */
    bool helps = q->result->compared || after < before || halving->share > 2 * (after / before - 1) + 1;
    if (halving->share < (worst_side(q) >= 0 ? 2 * TIME_SHARE : TIME_SHARE) ||
        !falls_short(q, halving->order) || !helps || stalls_on_path)
        return false;
    enquiry_find(
        q, FINDING_TIME_ORDER, time_mend(q),
        "Halving dt alone changes the result with %s by %.0f%% of its error, and that part falls at order "
        "%.2f along the path.",
        level_name(q->scratch, q->c, &q->c->refine.levels[halving->level]), 100 * halving->share,
        fmax(halving->order, 0));
    return true;
}

static bool scheme_starts_badly(struct enquiry *q)
{
    if (!q->c->scheme->start || q->c->exact_kind == EXACT_NONE)
        return false;
    struct scheme scheme = *q->c->scheme;
    struct study_case altered = *q->c;
    scheme.start = NULL;
    altered.scheme = &scheme;
    double order = order_if_cured(q, &altered);
    if (isnan(order))
        return false;
    enquiry_find(q, FINDING_START_UP, "give `start` a scheme that is at most one order below the main one",
                 "With the first levels taken from `exact` in place of `start`, the order is %.2f.", order);
    return true;
}

static bool solver_starts_badly(struct enquiry *q)
{
    enum { EARLY_STEPS = 3 }; /* odd, since leapfrog's even levels do not feel the start at once */
    size_t level = q->halving.level;
    struct level_result brief[2];
    if (!enquiry_has(q, FINDING_TIME_ORDER) || enquiry_has(q, FINDING_SOURCE_TIME) ||
        !enquiry_has_errors(q) || level == 0 || q->c->refine.levels[level].steps < 8L * EARLY_STEPS ||
        !rerun_briefly(q, level - 1, EARLY_STEPS, &brief[0]) ||
        !rerun_briefly(q, level, EARLY_STEPS, &brief[1]))
        return false;
    double early = brief[1].error[q->norm], order = order_on(q, level, brief[0].error[q->norm], early);
    if (early < EARLY_SHARE * enquiry_level(q, level)->error[q->norm] || !falls_short(q, order))
        return false;
    enquiry_find(
        q, FINDING_START_UP, "make the first step with a method that is at most one order below the main one",
        "After only %d steps the error is already %.3g, against %.3g at the end, and it falls at order %.2f.",
        EARLY_STEPS, early, enquiry_level(q, level)->error[q->norm], order);
    return true;
}

bool examine_start(struct enquiry *q)
{
    return q->has_text ? scheme_starts_badly(q) : solver_starts_badly(q);
}
