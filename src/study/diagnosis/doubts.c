/* What a solver's pass leaves open. A sound solver may give any of these, so they are notes. */
#include "study/diagnosis/examine.h"

/* A loop's bounds move the end by a step; a solver's own step, by a small share of the run. */
static const double STEPS_MISSED = 1.5, SHARE_MISSED = 0.02;

/* Round-off alone grows by a factor of 2 to 4 from one level to the next. */
static const double NOISE_GROWTH = 10;

static void note_end_time(struct enquiry *q, const struct solution *finest)
{
    struct interval run = q->c->domain.axis[VAR_T];
    double allowed = fmax(STEPS_MISSED * finest->grid.dt, SHARE_MISSED * interval_length(run));
    if (finest->time_reported && fabs(finest->t - run.to) > allowed)
        result_note(q->arena, q->result, "The solver reports t = %g, not %g, and was judged at that time.",
                    finest->t, run.to);
}

/* After a whole or half period, a wave is the same whichever way it went. */
static void note_reversible(struct enquiry *q, const struct level_result *finest)
{
    const struct study_case *c = q->c;
    if (equation_diffuses(q) || equation_has_inertia(&c->equation) || !c->domain.periodic[0])
        return;
    double **backwards =
        exact_then(q, c, &finest->solution, 2 * c->domain.axis[VAR_T].from - finest->solution.t);
    if (backwards && fields_distance(q, &finest->solution, backwards, finest->exact) < finest->error[q->norm])
        result_note(q->arena, q->result,
                    "A wave that went the wrong way would end in the same place, and pass too. To rule that "
                    "out, end at another time than a whole or half period.");
}

static void note_other_norm(struct enquiry *q)
{
    const double *order = q->result->order;
    measure_roughness(q);
    if (isinf(q->roughness.degree) && order[NORM_LINF] < order[q->norm] - 2 * ORDER_GAP)
        result_note(q->arena, q->result,
                    "In linf the order is only %.2f: some points are worse than the rest, as at a side or a "
                    "corner. `norm: [%s, linf]` would judge both.",
                    order[NORM_LINF], norm_names[q->norm]);
}

static double short_waves(const struct enquiry *q, const struct level_result *level)
{
    return short_wave_share(q, &level->solution, fields_error(q, level)) * level->error[NORM_L2];
}

/* An unstable solver passes for as long as the round-off that it amplifies stays below the error. */
static void note_noise(struct enquiry *q, const struct level_result *finest)
{
    double now = short_waves(q, finest), before = short_waves(q, finest - 1);
    if (now > NOISE_GROWTH * fmax(before, finest->floor))
        result_note(
            q->arena, q->result,
            "The shortest waves in the error grow from %.2g to %.2g on the finest level. The solver may "
            "be unstable: add a finer level, or run for longer.",
            before, now);
}

void note_doubts(struct enquiry *q)
{
    if (q->usable == 0)
        return;
    const struct level_result *finest = enquiry_level(q, q->usable - 1);
    if (!q->c->domain.steady)
        note_end_time(q, &finest->solution);
    if (!enquiry_has_errors(q) || q->result->outcome != OUTCOME_CONVERGES)
        return;
    note_reversible(q, finest);
    note_other_norm(q);
    if (!q->c->domain.steady)
        note_noise(q, finest);
}
