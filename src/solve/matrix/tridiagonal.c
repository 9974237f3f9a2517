/* The Thomas algorithm, with its factors kept:
 *
 *     p_i = d_i - a_i c_{i-1}/p_{i-1}
 *     y_i = b_i/p_i - (a_i/p_i) y_{i-1}          x_i = y_i - (c_i/p_i) x_{i+1}
 *
 * A cyclic line is solved as if its last value were 0, and the last row then says what multiple of a
 * stored response, the spike, is to be added. */
#include "solve/matrix/tridiagonal.h"

#include <math.h>
#include <string.h>

#include "solve/kernel/loops.h"

/* The backward error is round-off times the growth of the entries, which diagonal dominance keeps below 2.
 * This admits Crank-Nicolson for advection up to a Courant number of 60, and costs a digit at most. */
#define MAX_GROWTH 8.0

struct border {
    double lower, diagonal, upper; /* the diagonal becomes the reciprocal of the last pivot */
};

struct tridiagonal *tridiagonal_create(struct arena *arena, size_t lines, size_t length, bool side_by_side,
                                       bool cyclic)
{
    struct tridiagonal *t = NEW(arena, struct tridiagonal, 1);
    *t = (struct tridiagonal){lines, length, side_by_side ? lines : 1, .loops = loops_chosen()};
    t->lower = NEW(arena, double, lines *length);
    t->diagonal = NEW(arena, double, lines *length);
    t->upper = NEW(arena, double, lines *length);
    if (cyclic) {
        t->spike = NEW(arena, double, lines *length);
        t->borders = NEW(arena, struct border, lines);
        t->last = NEW(arena, double, lines);
    }
    return t;
}

static size_t index_of(const struct tridiagonal *t, size_t line, size_t point)
{
    return t->stride == 1 ? line * t->length + point : point * t->stride + line;
}

static void substitute(const struct tridiagonal *t, double *b)
{
    t->loops->substitute(b, t->diagonal, t->lower, t->upper, t->lines * t->length, t->stride);
}

/* Each line's last row becomes one of the identity, and its last column the spike's right side. */
static void cut_borders(struct tridiagonal *t)
{
    memset(t->spike, 0, t->lines * t->length * sizeof *t->spike);
    for (size_t line = 0; line < t->lines; line++) {
        size_t first = index_of(t, line, 0), last = index_of(t, line, t->length - 1);
        t->borders[line] = (struct border){t->lower[last], t->diagonal[last], t->upper[last]};
        t->spike[first] = -t->lower[first];
        t->spike[last - t->stride] = -t->upper[last - t->stride];
        t->lower[first] = t->upper[last - t->stride] = t->lower[last] = t->upper[last] = 0;
        t->diagonal[last] = 1;
    }
}

/* What the last row of a line makes of its neighbours in x. */
static double border_sum(const struct tridiagonal *t, size_t line, const double *x)
{
    const struct border *border = &t->borders[line];
    return border->lower * x[index_of(t, line, t->length - 2)] + border->upper * x[index_of(t, line, 0)];
}

static bool factor_borders(struct tridiagonal *t)
{
    substitute(t, t->spike);
    bool stable = t->loops->magnitude(t->spike, t->lines * t->length) <= MAX_GROWTH;
    for (size_t line = 0; line < t->lines; line++) {
        struct border *border = &t->borders[line];
        border->diagonal = 1 / (border->diagonal + border_sum(t, line, t->spike));
        stable &= isfinite(border->diagonal) != 0;
    }
    return stable;
}

bool tridiagonal_factor(struct tridiagonal *t)
{
    if (t->spike)
        cut_borders(t);
    double *a = t->lower, *d = t->diagonal, *c = t->upper;
    for (size_t i = 0, n = t->lines * t->length, stride = t->stride; i < n; i++) {
        double fill = i < stride ? 0 : a[i] * c[i - stride];
        double pivot = d[i] + fill;
        if (pivot == 0 || !(fabs(fill) <= MAX_GROWTH * (fabs(a[i]) + fabs(d[i]) + fabs(c[i]))))
            return false;
        c[i] = -c[i] / pivot;
        d[i] = 1 / pivot;
        a[i] *= -d[i];
    }
    return !t->spike || factor_borders(t);
}

static void add_spikes(const struct tridiagonal *t, double *b)
{
    for (size_t line = 0; line < t->lines; line++) {
        double *last = &b[index_of(t, line, t->length - 1)];
        t->last[line] = *last = (*last - border_sum(t, line, b)) * t->borders[line].diagonal;
    }
    for (size_t line = 0; t->stride == 1 && line < t->lines; line++) {
        size_t first = line * t->length;
        t->loops->combine(b + first, (const double *[]){b + first, t->spike + first},
                          (double[]){1, t->last[line]}, 2, t->length - 1);
    }
    for (size_t point = 0; t->stride > 1 && point + 1 < t->length; point++)
        t->loops->add_product(b + point * t->stride, t->spike + point * t->stride, t->last, t->lines);
}

void tridiagonal_solve(const struct tridiagonal *t, double *b)
{
    substitute(t, b);
    if (t->spike)
        add_spikes(t, b);
}
