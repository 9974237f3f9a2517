#include "base/number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

/* A fraction typed as a formula has been rounded a few times. */
static const double FRACTION_TOLERANCE = 8 * DBL_EPSILON;

struct number_text shortest(double value)
{
    struct number_text out;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, value);
        if (strtod(out.text, NULL) == value)
            break;
    }
    return out;
}

/* The convergents h/k of the continued fraction. */
bool as_fraction(double value, long most, long *p, long *q)
{
    double h[2] = {1, 0};
    double k[2] = {0, 1};
    double rest = fabs(value);
    while (isfinite(rest)) {
        double next_h = floor(rest) * h[0] + h[1];
        double next_k = floor(rest) * k[0] + k[1];
        if (next_k > (double)most || next_h > 0x1p53)
            return false;
        h[1] = h[0];
        k[1] = k[0];
        h[0] = next_h;
        k[0] = next_k;
        if (fabs(next_h / next_k - fabs(value)) <= FRACTION_TOLERANCE * fabs(value)) {
            *p = (long)copysign(next_h, value);
            *q = (long)next_k;
            return true;
        }
        rest = 1 / (rest - floor(rest));
    }
    return false;
}

/* A 64-bit linear congruential generator with Knuth's constants; only its high bits are used. */
double random_next(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}
