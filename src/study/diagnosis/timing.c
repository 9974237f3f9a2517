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

/* An odd number, since leapfrog's even levels do not feel the start at once. */
enum { EARLY_STEPS = 3 };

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
        change[k] = fields_distance(q, own, own->value, halving->halved[k].solution.value);
        if (k == 1) {
            halving->share = change[1] / enquiry_level(q, halving->level)->error[q->norm];
            halving->order = order_on(q, halving->level, change[0], change[1]);
            halving->made = halving->share < IGNORED;
        }
    }
}

bool rerun_briefly(struct enquiry *q, size_t level, double dt, long steps, struct level_result *brief)
{
    const struct solution *own = &enquiry_level(q, level)->solution;
    struct grid grid = grid_with_steps(&own->grid, dt, steps);
    struct study_case shorter = *q->c;
    shorter.domain = grid.domain;
    if (!can_change_end(q) || !rerun(q, &shorter, &grid, brief) || brief->solution.count != own->count)
        return false;
    if (q->has_text || !brief->exact || steps + 1 == own->grid.steps)
        return true;
    return brief->error[q->norm] < fields_distance(q, own, brief->solution.value, own->value) / 2;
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

static bool exact_start_cures(struct enquiry *q)
{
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

/* What halving dt changes in the first steps of a level. */
static double early_change(struct enquiry *q, size_t level)
{
    double dt = q->c->refine.levels[level].dt;
    struct level_result whole, halved;
    if (!rerun_briefly(q, level, dt, EARLY_STEPS, &whole) ||
        !rerun_briefly(q, level, dt / 2, 2L * EARLY_STEPS, &halved))
        return NAN;
    return fields_distance(q, &whole.solution, whole.solution.value, halved.solution.value);
}

static bool error_comes_early(struct enquiry *q)
{
    size_t level = q->halving.level;
    if (!enquiry_has(q, FINDING_TIME_ORDER) || enquiry_has(q, FINDING_SOURCE_TIME) || !q->halving.made ||
        q->c->refine.levels[level].steps < 8L * EARLY_STEPS)
        return false;
    double early = early_change(q, level), late = q->halving.share * enquiry_level(q, level)->error[q->norm];
    double order = early >= EARLY_SHARE * late ? order_on(q, level, early_change(q, level - 1), early) : NAN;
    if (!falls_short(q, order))
        return false;
    enquiry_find(q, FINDING_START_UP,
                 "make the first step with a method that is at most one order below the main one",
                 "After only %d steps, halving dt changes the result by %.3g, against %.3g at the end; that "
                 "falls at order %.2f.",
                 EARLY_STEPS, early, late, order);
    return true;
}

bool examine_start(struct enquiry *q)
{
    if (q->has_text && !q->c->scheme->start)
        return false;
    return q->has_text && q->c->exact_kind != EXACT_NONE ? exact_start_cures(q) : error_comes_early(q);
}
