/* Legendre series. Everything follows from
 *
 *     (n + 1) P_{n+1} = (2n + 1) z P_n - n P_{n-1},        (2n + 1) P_n = (P_{n+1} - P_{n-1})',
 *
 * and from the transform of P_n over [-1, 1], which is 2 (-i)^n j_n(w), j_n being the spherical Bessel
 * function. A Fourier coefficient is thus exact at any frequency. */
#include "exact/piece.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>
#include <math.h>

/* The minimum is sought among samples, again and again round the least: each round gains a factor of 1000
 * in its value. */
enum { MINIMUM_SAMPLES = 64, MINIMUM_ROUNDS = 4 };

struct gauss_rule gauss_rule(struct arena *arena, size_t count)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
    if (!table)
        arena_out_of_memory(arena);
    struct gauss_rule rule = {.count = count};
    for (size_t i = 0; i < count; i++)
        gsl_integration_glfixed_point(-1, 1, i, &rule.node[i], &rule.weight[i], table);
    gsl_integration_glfixed_table_free(table);
    return rule;
}

static double half_width(const struct piece *piece)
{
    return interval_length(piece->span) / 2;
}

static double local(const struct piece *piece, double x)
{
    return (x - piece->span.from) / half_width(piece) - 1;
}

/* P_{n+1}, arranged so that the division and the product with z do not wait for P_n. */
static double next_legendre(int n, double z, double p, double before)
{
    double ratio = n / (n + 1.0);
    return (z + z * ratio) * p - ratio * before;
}

/* P_0 to P_last. */
static void legendre(double z, int last, double p[PIECE_TERMS + 1])
{
    p[0] = 1;
    for (int n = 0; n < last; n++)
        p[n + 1] = next_legendre(n, z, p[n], n ? p[n - 1] : 0);
}

struct piece piece_through(struct interval span, const struct gauss_rule *rule, const double *values)
{
    /* Measured from one of the values, a constant has no round-off in its higher terms. */
    double base = values[PIECE_TERMS / 2], p[PIECE_TERMS + 1];
    struct piece piece = {span, PIECE_TERMS, {0}};
    for (size_t i = 0; i < PIECE_TERMS; i++) {
        legendre(rule->node[i], PIECE_TERMS, p);
        for (int n = 0; n < PIECE_TERMS; n++)
            piece.c[n] += (n + 0.5) * rule->weight[i] * p[n] * (values[i] - base);
    }
    piece.c[0] += base;
    return piece;
}

double piece_value(const struct piece *piece, double x)
{
    double z = local(piece, x), before = 1, p = z, sum = 0;
    for (int n = 1; n < piece->terms; n++) {
        double next = next_legendre(n, z, p, before);
        sum += piece->c[n] * p;
        before = p;
        p = next;
    }
    return piece->c[0] + sum;
}

double piece_integral(const struct piece *piece, double x)
{
    double p[PIECE_TERMS + 1] = {0}, sum = 0;
    legendre(local(piece, x), piece->terms, p);
    for (int n = piece->terms - 1; n > 0; n--)
        sum += piece->c[n] * (p[n + 1] - p[n - 1]) / (2 * n + 1);
    return piece->c[0] * (x - piece->span.from) + half_width(piece) * sum;
}

struct piece piece_derivative(const struct piece *piece)
{
    struct piece slope = {piece->span, piece->terms, {0}};
    for (int n = 0; n < piece->terms; n++)
        for (int k = n + 1; k < piece->terms; k += 2)
            slope.c[n] += (2 * n + 1) * piece->c[k] / half_width(piece);
    return slope;
}

double piece_bound(const struct piece *piece)
{
    double sum = 0;
    for (int n = 0; n < piece->terms; n++)
        sum += fabs(piece->c[n]);
    return sum;
}

double piece_minimum(const struct piece *piece)
{
    struct interval window = piece->span;
    double least = INFINITY, where = window.from;
    for (int round = 0; round < MINIMUM_ROUNDS; round++) {
        double step = interval_length(window) / MINIMUM_SAMPLES;
        for (int i = 0; i <= MINIMUM_SAMPLES; i++) {
            double x = window.from + i * step, value = piece_value(piece, x);
            where = value < least ? x : where;
            least = fmin(least, value);
        }
        window = (struct interval){fmax(where - step, piece->span.from), fmin(where + step, piece->span.to)};
    }
    return least;
}

/* j_0(w) to j_last(w), and at least to j_1. The upward recurrence is stable while n < w. */
static void spherical_bessel(double w, int last, double j[PIECE_TERMS])
{
    if (w <= last + 1) {
        gsl_sf_bessel_jl_steed_array(last > 1 ? last : 1, w, j);
        return;
    }
    j[0] = sin(w) / w;
    j[1] = (j[0] - cos(w)) / w;
    for (int n = 1; n < last; n++)
        j[n + 1] = (2 * n + 1) / w * j[n] - j[n - 1];
}

double complex piece_transform(const struct piece *piece, double omega, double origin)
{
    double j[PIECE_TERMS] = {0}, part[2] = {0}, half = half_width(piece);
    spherical_bessel(omega * half, piece->terms - 1, j);
    for (int n = 0; n < piece->terms; n++)
        part[n % 2] += (n / 2 % 2 ? -1 : 1) * piece->c[n] * j[n];
    return 2 * half * (part[0] - I * part[1]) * cexp(-I * omega * (piece->span.from - origin + half));
}
