/* Terms are taken in blocks N/2 <= k < N, with N doubling. A series that decays quickly ends with a block
 * that adds nothing. For the others, the last block is faded out by a smooth window w:
 *
 *     S(N) = sum_k w(k/N) a_k
 *
 * Where the terms oscillate, S(N) tends to the sum faster than any power of N. Where they do not, as on
 * the kink of a Fourier series, S(N) = S + c1/N + c2/N^2 + ..., and Richardson's rule removes the powers. */
#include "formula/series.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

#include "base/limits.h"

enum {
    FIRST_BLOCK = 16,
    WINDOW_FROM = 128, /* a shorter block cannot hold a smooth window */
    POWERS_REMOVED = 4,
};

/* erfc(6)/2 is below round-off, so the window meets 1 and 0 without a step. */
static const double WINDOW_REACH = 6;

/* Thousands of terms, each with the round-off of sin(k x) at a large k, agree no better than this. */
static const long double SETTLED = 2e-13L;

static double window(long k, long from, long to)
{
    return erfc(WINDOW_REACH * (2 * (double)(k - from) / (double)(to - from) - 1)) / 2;
}

/* Add a windowed sum to the last row of Richardson's table. True if some column has stopped moving. */
static bool extrapolate(long double row[POWERS_REMOVED + 1], int rows, long double *sum,
                        long double tolerance)
{
    for (int power = 0; power <= POWERS_REMOVED; power++) {
        long double before = row[power];
        row[power] = *sum;
        if (power == rows)
            break;
        if (fabsl(*sum - before) <= tolerance)
            return true;
        *sum += (*sum - before) / (long double)((2 << power) - 1);
    }
    return false;
}

long double series_sum(long double (*term)(void *context, long k), void *context, long double scale)
{
    long double partial = 0;
    long double row[POWERS_REMOVED + 1] = {0};
    int rows = 0;
    for (long from = 0, to = FIRST_BLOCK; from < MAX_SERIES_TERMS; from = to, to *= 2) {
        long double windowed = partial;
        long double block_size = 0;
        for (long k = from; k < to; k++) {
            long double a = term(context, k);
            if (!isfinite(a))
                return NAN;
            partial += a;
            block_size += fabsl(a);
            windowed += from >= WINDOW_FROM ? window(k, from, to) * a : 0;
            scale = fabsl(a) > scale ? fabsl(a) : scale;
        }
        if (from > 0 && block_size <= DBL_EPSILON / 4 * scale && (scale > 0 || from >= WINDOW_FROM))
            return partial;
        if (from >= WINDOW_FROM && extrapolate(row, rows++, &windowed, SETTLED * scale))
            return windowed;
    }
    return NAN;
}
