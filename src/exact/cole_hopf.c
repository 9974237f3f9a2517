/* The solution of v_t + v v_x = mu v_xx by the transformation of Cole and Hopf, as a weighted mean:
 *
 *     v = integral v0(y) exp(-E) dy / integral exp(-E) dy,
 *     E(y) = (integral of v0 up to y + (x - y)^2/(2 t)) / (2 mu).
 *
 * The weights are positive, so nothing cancels, as it does in the series of Bessel functions when mu is
 * small. They are measured from the least E met so far, so nothing overflows. A piece of the data is halved
 * until a Gauss rule resolves the weight on it, and stretches where the weight is negligible are dropped:
 * the cost grows only with log(1/mu). */
#include <float.h>
#include <math.h>

#include "exact/burgers.h"

/* 32 Gauss nodes take to round-off a Gaussian over 8 of its widths, or an exponential that falls by e^40. */
static const double PANEL_WIDTHS = 8, PANEL_FALL = 40;

/* Pieces under the kernel at the end time; each costs about a microsecond for every value. */
static const double MAX_WINDOW_PIECES = 1e5;

/* E is known to its size times the rounding; past this, too few digits of the weights are left. */
static const double MAX_WEIGHT_NOISE = 1e-6;

struct cole_hopf {
    struct burgers burgers;
    struct gauss_rule rule;
    double *steepness; /* by piece: a bound on |v0'| */
};

struct mean {
    const struct cole_hopf *solution;
    double x, elapsed;
    struct image image; /* the piece at hand */
    double curvature;   /* a bound on |E''| there */
    double least, weight, moment;
};

/* An offset y - x, which keeps its digits when t is tiny, and E there. */
struct station {
    double offset, exponent;
};

static struct station station_at(const struct mean *m, double offset)
{
    double potential = m->image.before + piece_integral(&m->image.piece, m->x + offset);
    return (struct station){offset,
                            (potential + square(offset) / (2 * m->elapsed)) / (2 * m->solution->burgers.mu)};
}

static void note_exponent(struct mean *m, double exponent)
{
    if (exponent >= m->least)
        return;
    double shrink = exp(exponent - m->least);
    m->weight *= shrink;
    m->moment *= shrink;
    m->least = exponent;
}

static void add_panel(struct mean *m, double from, double to)
{
    const struct gauss_rule *rule = &m->solution->rule;
    for (size_t i = 0; i < rule->count; i++) {
        struct station s = station_at(m, from + (to - from) * (1 + rule->node[i]) / 2);
        note_exponent(m, s.exponent);
        double weight = (to - from) * rule->weight[i] * exp(m->least - s.exponent);
        m->weight += weight;
        m->moment += weight * piece_value(&m->image.piece, m->x + s.offset);
    }
}

/* The lower end goes first: it finds the least E early, so that more is dropped. */
static void add_stretch(struct mean *m, struct station a, struct station b)
{
    double bend = m->curvature * square(b.offset - a.offset), lower = fmin(a.exponent, b.exponent);
    note_exponent(m, lower);
    if (!(lower - bend / 8 <= m->least + NEGLIGIBLE_EXPONENT))
        return;
    double middle = (a.offset + b.offset) / 2;
    bool resolved = bend <= square(PANEL_WIDTHS) && fabs(a.exponent - b.exponent) <= PANEL_FALL;
    if (resolved || middle == a.offset || middle == b.offset) {
        add_panel(m, fmin(a.offset, b.offset), fmax(a.offset, b.offset));
        return;
    }
    struct station half = station_at(m, middle);
    add_stretch(m, a.exponent < b.exponent ? a : b, half);
    add_stretch(m, a.exponent < b.exponent ? b : a, half);
}

static double viscous_speed(struct burgers *b, double x, double elapsed)
{
    const struct cole_hopf *c = (struct cole_hopf *)b;
    struct interval window = burgers_window(b, x, elapsed);
    struct mean m = {.solution = c, .x = x, .elapsed = elapsed, .least = INFINITY};
    long count = (long)b->start.count, last = profile_locate(&b->start, window.to);
    for (long index = profile_locate(&b->start, window.from); index <= last; index++) {
        m.image = profile_image(&b->start, index);
        m.curvature = (c->steepness[(index % count + count) % count] + 1 / elapsed) / (2 * b->mu);
        add_stretch(&m, station_at(&m, fmax(window.from, m.image.piece.span.from) - x),
                    station_at(&m, fmin(window.to, m.image.piece.span.to) - x));
    }
    return m.moment / m.weight;
}

static bool prepare(struct burgers *b)
{
    struct cole_hopf *c = (struct cole_hopf *)b;
    const struct exact_problem *p = b->problem;
    const struct profile *start = &b->start;
    c->steepness = NEW(p->arena, double, start->count);
    for (size_t i = 0; i < start->count; i++) {
        struct piece slope = piece_derivative(&start->pieces[i]);
        c->steepness[i] = piece_bound(&slope);
    }
    double window = interval_length(burgers_window(b, p->at[VAR_X], interval_length(p->time)));
    if (!(window / interval_length(start->span) * (double)start->count <= MAX_WINDOW_PIECES))
        return refuse(p, NOWHERE, "take an earlier end time",
                      "would integrate over too many periods of the data");
    double noise = DBL_EPSILON * start->size * (interval_length(start->span) + window) / (2 * b->mu);
    if (noise > MAX_WEIGHT_NOISE)
        return refuse(p, NOWHERE, "set it to 0 and use `exact: characteristics`",
                      "loses its digits at a viscosity of %g", b->mu);
    b->solution.accuracy = (start->error + noise * start->size) / fabs(b->gain);
    return true;
}

struct library_solution *cole_hopf_open(const struct exact_problem *p)
{
    struct cole_hopf *c = NEW(p->arena, struct cole_hopf, 1);
    struct burgers *b = &c->burgers;
    c->rule = gauss_rule(p->arena, MAX_GAUSS_NODES);
    b->speed = viscous_speed;
    return burgers_read(p, true, b) && burgers_fit(b) && burgers_continue(b, prepare) ? &b->solution : NULL;
}
