/* The nodes of a Clenshaw-Curtis rule reach both ends, so a jump anywhere falls between two of them and
 * shows in the last Chebyshev coefficients. It is then hunted down by halving, always towards the largest
 * second difference, which finds a kink too; and the rule is applied on either side. What is still rough
 * after a few such cuts goes to GSL's CQUAD, which copes with anything, at thirty times the cost. */
#include "exact/quadrature.h"

#include <float.h>
#include <math.h>

#include "model/grid.h"

enum { DEGREE = QUADRATURE_NODES - 1, CUTS = 3, CQUAD_INTERVALS = 100 };

/* The share of the tolerance for the sliver round a jump. It is small, so that the error of an inner
 * integral does not look like roughness to an outer one. */
static const double SLIVER_SHARE = 1.0 / 16;

struct integral {
    struct quadrature *q;
    const gsl_function *f;
    double tolerance, error;
};

struct quadrature quadrature_make(struct arena *arena)
{
    struct quadrature q = {.arena = arena};
    for (int i = 0; i < QUADRATURE_NODES; i++) {
        double angle = M_PI * i / DEGREE, share = (i == 0 || i == DEGREE ? 1.0 : 2.0) / DEGREE;
        q.node[i] = (1 - cos(angle)) / 2;
        for (int k = 0; k <= DEGREE; k += 2)
            q.weight[i] += (k == 0 || k == DEGREE ? 0.5 : 1) * share * cos(k * angle) / (1 - k * k);
        for (int k = 0; k < QUADRATURE_TAIL; k++)
            q.tail[k][i] = share * cos((DEGREE - k) * angle);
    }
    return q;
}

struct rule_result quadrature_apply(const struct quadrature *q, const double *values, size_t stride)
{
    double middle = values[DEGREE / 2 * stride], sum = 0, spread = 0, tail[QUADRATURE_TAIL] = {0};
    for (size_t i = 0; i < QUADRATURE_NODES; i++) {
        double change = values[i * stride] - middle;
        sum += q->weight[i] * change;
        spread = fabs(change) > spread ? fabs(change) : spread;
        for (int k = 0; k < QUADRATURE_TAIL; k++)
            tail[k] += q->tail[k][i] * change;
    }
    if (!isfinite(sum))
        return (struct rule_result){NAN, NAN, 0};
    return (struct rule_result){middle + sum, fabs(tail[0]) + fabs(tail[1]), spread};
}

static double value_within(const struct integral *s, struct interval span, double share)
{
    return GSL_FN_EVAL(s->f, share == 1 ? span.to : span.from + share * interval_length(span));
}

/* Narrow *span to a sliver that holds its worst break, and give the integral over that. */
static double close_in(struct integral *s, struct interval *span)
{
    double v[3] = {value_within(s, *span, 0), value_within(s, *span, 0.5), value_within(s, *span, 1)};
    for (;;) {
        double five[] = {v[0], value_within(s, *span, 0.25), v[1], value_within(s, *span, 0.75), v[2]};
        double worst = 0, quarter = interval_length(*span) / 4;
        int first = 1;
        for (int i = 0; i < 3; i++) {
            double bend = fabs(five[i] - 2 * five[i + 1] + five[i + 2]);
            first = bend > worst ? i : first;
            worst = fmax(worst, bend);
        }
        *span = (struct interval){span->from + first * quarter, span->to - (2 - first) * quarter};
        for (int i = 0; i < 3; i++)
            v[i] = five[first + i];
        if (worst * quarter <= SLIVER_SHARE * s->tolerance || quarter <= DBL_EPSILON) {
            s->error += worst * quarter;
            return interval_length(*span) * (v[0] + 4 * v[1] + v[2]) / 6;
        }
    }
}

static void release_workspace(void *workspace)
{
    gsl_integration_cquad_workspace_free(workspace);
}

static double by_cquad(struct integral *s, struct interval span)
{
    struct quadrature *q = s->q;
    if (!q->workspace)
        q->workspace =
            arena_defer(q->arena, release_workspace, gsl_integration_cquad_workspace_alloc(CQUAD_INTERVALS));
    double result = NAN, error = 0;
    int failed = gsl_integration_cquad(s->f, span.from, span.to, s->tolerance, DBL_EPSILON, q->workspace,
                                       &result, &error, NULL);
    s->error += error;
    return failed ? NAN : result;
}

static double integrate(struct integral *s, struct interval span, int cuts)
{
    double values[QUADRATURE_NODES], width = interval_length(span);
    if (width <= 0)
        return 0;
    for (int i = 0; i < QUADRATURE_NODES; i++)
        values[i] = value_within(s, span, s->q->node[i]);
    struct rule_result rule = quadrature_apply(s->q, values, 1);
    if (rule.roughness * width <= s->tolerance)
        return rule.mean * width;
    if (cuts == 0 || isnan(rule.roughness))
        return by_cquad(s, span);
    struct interval sliver = span;
    double sum = close_in(s, &sliver);
    sum += integrate(s, (struct interval){span.from, sliver.from}, cuts - 1);
    return sum + integrate(s, (struct interval){sliver.to, span.to}, cuts - 1);
}

double quadrature_rough(struct quadrature *q, const gsl_function *f, double tolerance, double *error)
{
    struct integral s = {q, f, tolerance, 0};
    double mean = integrate(&s, (struct interval){0, 1}, CUTS);
    *error += s.error;
    return mean;
}
