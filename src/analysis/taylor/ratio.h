/* Exact quotients of polynomials in the spacings, the parameters and the fields' values.
 *
 * Work is counted. Once it passes the budget, or something cannot be done, the ring has a `failure` and
 * every result is zero: callers go on, and look at the failure when they are done. */
#ifndef PDECHECK_ANALYSIS_TAYLOR_RATIO_H
#define PDECHECK_ANALYSIS_TAYLOR_RATIO_H

#include "formula/expr.h"

enum { MAX_SYMBOLS = 32, MAX_SAMPLES = 4 };

/* The first symbols of every ring. */
enum { SYMBOL_DT, SYMBOL_DX, SYMBOL_DY, SPACING_SYMBOLS };

enum symbol_kind {
    SYMBOL_CONSTANT,
    SYMBOL_FIELD,
    SYMBOL_COEFFICIENT, /* a coordinate, or a parameter that varies */
    SYMBOL_SOURCE,
    SYMBOL_FUNCTION, /* of a ratio: sin(u), sqrt(2) */
};

struct ratio;

struct symbol {
    const struct expr *e;
    enum symbol_kind kind;
    double value[MAX_SAMPLES];            /* at each of a few points of the case */
    const struct ratio *argument, *slope; /* of a function */
};

struct ring {
    struct arena *arena;
    struct symbol symbols[MAX_SYMBOLS];
    int symbol_count;
    long work, budget;
    const char *failure;

    bool rounded; /* a decimal was met that stands for some other number */
    const struct ratio *zero, *one;
    struct ring_store *store;
};

/* It has no symbols yet. */
struct ring *ring_open(struct arena *arena, long budget);

/* Keeps the first reason, which must outlive the ring. */
void ring_fail(struct ring *ring, const char *reason);

/* False, with a failure, once the budget is spent. */
bool ring_spend(struct ring *ring, long work);

/* Frees what FLINT keeps for this thread. */
void ring_tidy_thread(void);

const struct ratio *ratio_fraction(struct ring *ring, long p, long q);
const struct ratio *ratio_number(struct ring *ring, double value);
const struct ratio *ratio_symbol(struct ring *ring, int symbol);

const struct ratio *ratio_add(struct ring *ring, const struct ratio *a, const struct ratio *b);
const struct ratio *ratio_negate(struct ring *ring, const struct ratio *a);
const struct ratio *ratio_subtract(struct ring *ring, const struct ratio *a, const struct ratio *b);
const struct ratio *ratio_multiply(struct ring *ring, const struct ratio *a, const struct ratio *b);
const struct ratio *ratio_divide(struct ring *ring, const struct ratio *a, const struct ratio *b);
const struct ratio *ratio_power(struct ring *ring, const struct ratio *a, int power);
const struct ratio *ratio_derivative(struct ring *ring, const struct ratio *a, int symbol);
const struct ratio *ratio_denominator(struct ring *ring, const struct ratio *a);

/* NULL where that makes the denominator zero. */
const struct ratio *ratio_substitute(struct ring *ring, const struct ratio *a, int symbol,
                                     const struct ratio *value);

bool ratio_is_zero(const struct ratio *a);

/* A bit for each symbol that occurs. */
uint32_t ratio_symbols(const struct ring *ring, const struct ratio *a);

/* The terms of the numerator that share the powers of three symbols, each over the denominator. The powers
 * are counted relative to the denominator's first term. */
struct pieces {
    struct piece {
        int power[3];
        const struct ratio *ratio;
    } * items;
    size_t count;
};

struct pieces ratio_split(struct ring *ring, const struct ratio *a, const int symbols[3]);

/* A value, and the sum of the sizes of its terms: it is zero if it is tiny beside that. */
struct sum {
    double value, size;
};

/* The symbols in `zeroed` count as zero. */
struct sum ratio_value(const struct ring *ring, const struct ratio *a, int sample, uint32_t zeroed);

bool sum_vanishes(struct sum sum);

/* `a` in factors: -c dx (1 - nu) over 2. The formulas hold the symbols' own, and live as long as the ring. */
struct factored {
    bool negative;
    const struct expr *above, *below;
};

struct factored ratio_factor(struct ring *ring, const struct ratio *a);
const struct expr *ratio_formula(struct ring *ring, const struct ratio *a);

/* Exact Gaussian elimination on an n by n matrix, row by row, which is overwritten. Gives the determinant.
 * `inverse` may be NULL. */
const struct ratio *ratio_eliminate(struct ring *ring, size_t n, const struct ratio **matrix,
                                    const struct ratio **inverse);

#endif
