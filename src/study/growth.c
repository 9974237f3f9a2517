/* Stability, measured. A stable scheme lets a disturbance grow by at most K(T) up to a time T, on every grid:
 *
 *     || e(t) || <= K(T) || e(0) ||,      t <= T
 *
 * So disturbances are marched over one span of time on a ladder of grids, and what counts is whether their
 * growth keeps rising as the grid is refined. The roots decide the interior where they can; the boundaries
 * are judged by the growth with them, relative to the periodic problem's.
 *
 * A glance settles most cases. Whatever rises in it, or diverges in the study, gets a long look. */
#include "study/verdict.h"

#include <math.h>

#include "formula/transform.h"
#include "solve/solve.h"
#include "study/ladder.h"

struct effort {
    size_t points[2]; /* on the finest grid, in one dimension and in more */
    double updates;   /* of one march on it */
    long least_steps; /* on the grids that are judged, past the end time if need be */
};

/* About a millisecond. */
static const struct effort GLANCE = {{100, 1100}, 1.5e4, 48};
/* A closure's own transient is over within some tens of steps, and must not be taken for a trend. */
static const struct effort LONG_LOOK = {{330, 1100}, 2e6, 128};
/* For the plots alone, which show the growth on each level over the whole run. It decides nothing. */
static const struct effort EXHIBIT = {{700, 1100}, 2e6, 1};

/* On the finest grid, however dear a step is: in fewer, nothing has time to grow. */
static const double FEWEST_STEPS = 16;
/* A nonlinear scheme is marched twice, with the disturbance and without, and by slower loops. */
static const double NONLINEAR_COST = 4;

/* Growth that counts as unbounded: it rises like h^-order or faster, and has reached a notable size. */
struct alarm {
    double order, size;
};

/* The mildest instability grows like the root of the number of steps, so like h^(-1/2) or faster. */
static const struct alarm LINEAR_ALARM = {0.25, 2};
/* A sound nonlinear scheme too may amplify a disturbance a little, as where a wave steepens. */
static const struct alarm NONLINEAR_ALARM = {0.35, 4};

/* In a glance, growth that rises at less than this share of the alarm's order is flat. */
static const double FLAT_SHARE = 0.6;

/* Growth on the last three grids, as the errors of a sequence. */
struct trend {
    struct order_point at[LADDER_LEAST];
};

struct trends {
    struct trend actual, periodic, relative; /* the last is the quotient of the others */
};

static struct alarm alarm_for(const struct study_case *c)
{
    return c->scheme->linear ? LINEAR_ALARM : NONLINEAR_ALARM;
}

static bool is_flat(const struct study_case *c, const struct trend *trend)
{
    return order_between(trend->at[1], trend->at[2]) > -FLAT_SHARE * alarm_for(c).order;
}

static enum answer stays_bounded(const struct study_case *c, const struct trend *trend)
{
    struct alarm alarm = alarm_for(c);
    const struct order_point *p = trend->at;
    if (!isfinite(p[2].error))
        return isnan(p[2].error) ? ANSWER_UNKNOWN : ANSWER_NO;
    bool rising = order_between(p[0], p[1]) <= -alarm.order && order_between(p[1], p[2]) <= -alarm.order;
    return answer_of(!(rising && p[2].error >= alarm.size));
}

static bool has_boundaries(const struct domain *domain)
{
    for (int axis = 0; axis < domain->dimension; axis++)
        if (!domain->periodic[axis])
            return true;
    return false;
}

/* A nonlinear scheme is disturbed about its own solution, so it needs data. */
static bool can_be_disturbed(const struct study_case *c)
{
    return !c->domain.steady &&
           (c->scheme->linear || c->exact_kind != EXACT_NONE || (c->initial && c->initial[0]));
}

/* Whether a disturbance obeys the same law at all times, so that it may be followed past the end of the run.
 */
static bool is_autonomous(struct arena *arena, const struct study_case *c)
{
    unsigned uses = 0;
    for (size_t f = 0; f < c->equation.field_count; f++) {
        const struct expr *residual = expr_expand(arena, c->equation.residual[f]);
        struct expr_list terms = expr_collect(arena, residual, EXPR_FIELD);
        for (size_t i = 0; i < terms.count; i++)
            uses |= expr_partial(arena, residual, terms.items[i])->uses;
        for (int side = 0; side < SIDE_COUNT; side++)
            uses |= c->boundary[side] && c->boundary[side][f].b ? c->boundary[side][f].b->uses : 0;
    }
    return c->scheme->linear && !(uses & USES(VAR_T));
}

/* Give the grids one span of time: the case's own, as far as the effort allows. */
static void share_span(struct arena *arena, const struct study_case *c, const struct effort *effort,
                       struct ladder *ladder)
{
    const struct grid *finest = &ladder->grids[ladder->count - 1];
    double step_cost =
        solve_cost(c, finest).work / (double)finest->steps * (c->scheme->linear ? 1 : NONLINEAR_COST);
    double affordable = fmax(effort->updates / step_cost, FEWEST_STEPS) * finest->dt;
    double span = interval_length(c->domain.axis[VAR_T]);
    if (is_autonomous(arena, c))
        span = fmax(span, (double)effort->least_steps * ladder->grids[ladder->count - LADDER_LEAST].dt);
    span = fmin(span, affordable);
    for (size_t i = 0; i < ladder->count; i++)
        ladder->grids[i].steps = lround(fmax(1, span / ladder->grids[i].dt));
}

static bool measure(struct arena *arena, const struct budget *budget, const struct effort *effort,
                    struct case_result *result, struct trends *trends, struct error *error)
{
    const struct study_case *c = result->c;
    struct ladder ladder = ladder_of(arena, c, effort->points[c->domain.dimension > 1]);
    if (effort == &LONG_LOOK)
        ladder_extend(c, &ladder);
    share_span(arena, c, effort, &ladder);
    size_t first_judged = ladder.count - LADDER_LEAST;
    for (size_t i = 0; i < ladder.count; i++) {
        struct growth growth;
        if (!probe_growth(arena, c, &ladder.grids[i], budget, &growth, error))
            return false;
        if (i < ladder.own && i < result->level_count) {
            result->levels[i].has_growth = true;
            result->levels[i].growth = growth;
        }
        if (i < first_judged)
            continue;
        double h = path_step(c, &ladder.grids[i]);
        double relative = isfinite(growth.periodic) ? fmax(1, growth.actual / growth.periodic) : NAN;
        trends->actual.at[i - first_judged] = (struct order_point){.h = h, .error = growth.actual};
        trends->periodic.at[i - first_judged] = (struct order_point){.h = h, .error = growth.periodic};
        trends->relative.at[i - first_judged] = (struct order_point){.h = h, .error = relative};
    }
    return true;
}

static bool has_closure(const struct study_case *c)
{
    for (int side = 0; side < SIDE_COUNT; side++)
        for (size_t f = 0; c->boundary[side] && f < c->equation.field_count; f++)
            if (c->boundary[side][f].kind == BOUNDARY_CLOSURE)
                return true;
    return false;
}

static bool needs_long_look(const struct case_result *result, const struct trends *glance)
{
    /* A glance sees a nonlinear solution only as it begins, and a closure may not suit what comes later. */
    if (!result->c->scheme->linear && has_closure(result->c))
        return true;
    bool roots_decide = result->verdict.stable != ANSWER_UNKNOWN;
    return result->outcome == OUTCOME_DIVERGES ||
           !is_flat(result->c, roots_decide ? &glance->relative : &glance->actual);
}

/* Where a nonlinear scheme amplifies a disturbance without boundaries too, the quotient is one of chance. */
static enum answer boundaries_add_no_growth(const struct study_case *c, const struct trends *trends)
{
    if (stays_bounded(c, &trends->actual) == ANSWER_YES)
        return ANSWER_YES;
    bool has_yardstick = c->scheme->linear || stays_bounded(c, &trends->periodic) == ANSWER_YES;
    return has_yardstick ? stays_bounded(c, &trends->relative) : ANSWER_UNKNOWN;
}

static void judge_by_growth(const struct study_case *c, const struct trends *trends, struct verdict *verdict)
{
    if (has_boundaries(&c->domain))
        verdict->boundaries_stable = boundaries_add_no_growth(c, trends);
    if (verdict->stable == ANSWER_UNKNOWN || verdict->boundaries_stable == ANSWER_NO) {
        verdict->stable = stays_bounded(c, &trends->actual);
        verdict->stability_evidence = EVIDENCE_MEASURED;
    }
}

static bool decide(struct arena *arena, const struct budget *budget, struct case_result *result,
                   struct error *error)
{
    struct trends trends = {0};
    if (!measure(arena, budget, &GLANCE, result, &trends, error) ||
        (needs_long_look(result, &trends) && !measure(arena, budget, &LONG_LOOK, result, &trends, error)))
        return error->status == STATUS_BAD_INPUT;
    judge_by_growth(result->c, &trends, &result->verdict);
    return true;
}

static bool exhibit(struct arena *arena, const struct budget *budget, struct case_result *result,
                    struct error *error)
{
    struct trends unused;
    return measure(arena, budget, &EXHIBIT, result, &unused, error) || error->status == STATUS_BAD_INPUT;
}

bool verdict_on_stability(struct arena *arena, const struct study_options *options,
                          struct case_result *result, struct error *error)
{
    const struct study_case *c = result->c;
    struct verdict *verdict = &result->verdict;
    verdict->stable = result->analysis->stability.stable;
    verdict->stability_evidence = result->analysis->stability.evidence;
    if (!can_be_disturbed(c))
        return true;
    bool open =
        verdict->stable == ANSWER_UNKNOWN || (verdict->stable == ANSWER_YES && has_boundaries(&c->domain));
    bool shown = options->plots && c->scheme->linear && c->domain.dimension == 1 && result->level_count > 0;
    struct arena *scratch = arena_child(arena);
    bool ended = (!open || decide(scratch, &options->budget, result, error)) &&
                 (!shown || exhibit(scratch, &options->budget, result, error));
    arena_destroy(scratch);
    return ended;
}
