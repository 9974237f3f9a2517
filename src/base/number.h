/* Small things about floating-point numbers. */
#ifndef PDECHECK_BASE_NUMBER_H
#define PDECHECK_BASE_NUMBER_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* The larger and the smaller of two. Unlike fmax() and fmin(), they keep a NaN. */
static inline double larger(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

static inline double smaller(double a, double b)
{
    return a < b || isnan(a) ? a : b;
}

struct number_text {
    char text[32];
};

/* The shortest decimal that reads back as `value`: 0.1 for 0.1. Use it as shortest(x).text. */
struct number_text shortest(double value);

/* Whether `value` is p/q to round-off for some q <= most, as 1/3 or 0.4 are. */
bool as_fraction(double value, long most, long *p, long *q);

/* The next number in [0, 1) of the sequence that *state names: the same on every machine. */
double random_next(uint64_t *state);

#endif
