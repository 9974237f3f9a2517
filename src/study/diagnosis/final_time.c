/* A solver's result may belong to the time t + s: the error is then s u_t. Each level's s is found by least
 * squares. Where nothing in the problem tells the time, a wrong speed or decay has the same shape; but that
 * builds up over the run, whereas a step too many is there from the start. */
#include "study/diagnosis/examine.h"

enum { FITTED_LEVELS = 3, FIT_ROUNDS = 3 };

/* The fit explains a level if it leaves this share of its error. */
static const double EXPLAINED = 0.35;

/* A shift is a whole number of steps if it is this near to one. */
static const double WHOLE_STEP = 0.12;

/* u_t is a difference over this share of the run. */
static const double RATE_INTERVAL = 1e-5;

struct shift {
    double time;
    double left; /* the error against `exact` at that time */
};

static struct shift fit_shift(const struct enquiry *q, const struct level_result *level)
{
    const struct solution *where = &level->solution;
    double span = interval_length(q->c->domain.axis[VAR_T]), interval = RATE_INTERVAL * span;
    struct shift shift = {0, NAN};
    double **exact = level->exact;
    for (int round = 0; exact && round < FIT_ROUNDS; round++) {
        double **later = exact_then(q, q->c, where, where->t + shift.time + interval);
        if (!later)
            return shift;
        double **change = fields_combine(q, where, later, -1, exact);
        shift.time += interval *
                      fields_dot(q, where, fields_combine(q, where, where->value, -1, exact), change) /
                      fields_dot(q, where, change, change);
        exact = fabs(shift.time) < span ? exact_then(q, q->c, where, where->t + shift.time) : NULL;
    }
    shift.left = exact ? fields_distance(q, where, where->value, exact) : NAN;
    return shift;
}

/* Whether a source or the data on a side change in time. */
static bool tells_the_time(const struct enquiry *q)
{
    for (size_t f = 0; f < q->fields; f++) {
        if (q->c->equation.residual[f]->uses & USES(VAR_T) && q->c->equation.linear &&
            !(equation_diffuses(q) && q->c->domain.periodic[0]))
            return true;
        for (int side = 0; exact_is_plain(q) && side < 2 * q->c->domain.dimension; side++) {
            const struct expr *rate = exact_derivative(q, f, VAR_T, 1);
            if (q->c->boundary[side][f].kind == BOUNDARY_DIRICHLET &&
                !vanishes_on(q, rate, face_of_side(q, side), rate))
                return true;
        }
    }
    return false;
}

/* ANSWER_YES if a short run shows the same shift. */
static enum answer is_there_early(struct enquiry *q, size_t level, double shift)
{
    struct level_result brief;
    long steps = q->c->refine.levels[level].steps / 4;
    if (steps < 2 || !rerun_briefly(q, level, q->c->refine.levels[level].dt, steps, &brief))
        return ANSWER_UNKNOWN;
    return answer_of(fabs(fit_shift(q, &brief).time - shift) < EXPLAINED * fabs(shift));
}

struct shifts {
    size_t worst; /* the finest level that a shift explains; SIZE_MAX for none */
    double time;  /* its shift */
    bool erratic; /* some other level has hardly any */
    double order; /* of what is left */
};

static struct shifts fit_shifts(const struct enquiry *q)
{
    struct shifts found = {.worst = SIZE_MAX};
    struct shift before = {0};
    double least = INFINITY, most = 0;
    for (size_t i = q->usable > FITTED_LEVELS ? q->usable - FITTED_LEVELS : 0; i < q->usable; i++) {
        const struct level_result *level = enquiry_level(q, i);
        struct shift shift = fit_shift(q, level);
        if (shift.left < EXPLAINED * level->error[q->norm]) {
            found.worst = i;
            found.time = shift.time;
        }
        found.erratic |= before.time != 0 && fabs(shift.time) > 2 * fabs(before.time);
        least = fmin(least, fabs(shift.time) / level->solution.grid.dt);
        most = fmax(most, fabs(shift.time) / level->solution.grid.dt);
        if (i + 1 == q->usable)
            found.order = shift.left < level->floor + RATE_INTERVAL * level->error[q->norm]
                              ? INFINITY
                              : order_on(q, i, before.left, shift.left);
        before = shift;
    }
    found.erratic |= least < WHOLE_STEP && fabs(most - 1) < WHOLE_STEP;
    return found;
}

bool examine_final_time(struct enquiry *q)
{
    if (q->has_text || q->c->domain.steady || !enquiry_has_errors(q))
        return false;
    struct shifts shifts = fit_shifts(q);
    if (shifts.worst == SIZE_MAX || !(shifts.order >= q->wanted - 2 * ORDER_GAP))
        return false;
    const struct solution *solution = &enquiry_level(q, shifts.worst)->solution;
    double steps = can_change_step(q) ? shifts.time / solution->grid.dt : NAN;
    bool whole = fabs(steps) > 0.5 && fabs(steps) < 2.5 && fabs(steps - round(steps)) < WHOLE_STEP;
    bool stalls = q->result->outcome == OUTCOME_STALLS;
    if (!shifts.erratic && !stalls && q->halving.made && q->halving.share < EXPLAINED / 2)
        return false;
    enum answer early = shifts.erratic ? ANSWER_YES : is_there_early(q, shifts.worst, shifts.time);
    bool regular = whole || (stalls && early == ANSWER_YES) ||
                   (tells_the_time(q) && (stalls || isnan(steps) || early == ANSWER_YES));
    if (early == ANSWER_NO || !(shifts.erratic || regular))
        return false;
    enquiry_find(
        q, FINDING_FINAL_TIME,
        "take exactly {steps} steps, counted by an integer, or print the time reached as a line `t = ...`",
        "With %s the result fits the time %.6g and not %.6g%s. Against the times that they fit, the levels' "
        "errors %s.",
        level_name(q->scratch, q->c, &solution->grid), solution->t + shifts.time, solution->t,
        whole ? arena_printf(q->scratch, ", which is %g step%s too %s", fabs(round(steps)),
                             fabs(steps) < 1.5 ? "" : "s", steps > 0 ? "many" : "few")
              : "",
        isfinite(shifts.order) ? arena_printf(q->scratch, "fall at order %.2f", shifts.order) : "vanish");
    return true;
}
