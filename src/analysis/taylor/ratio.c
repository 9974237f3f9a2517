/* Arithmetic on ratios, by FLINT's polynomials with rational coefficients. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "analysis/taylor/ratio_store.h"
#include "base/number.h"

/* Up to this denominator a number is taken for the fraction that it equals to round-off. */
enum { LARGEST_DENOMINATOR = 1000000 };

/* Published Butcher tableaux meet their order conditions to nine digits or more. A coefficient that a
 * user has cut short, such as 0.166667, does not, and is taken at its word. */
static const double CANCELLED = 1e-8;

/* A greatest common divisor of two sums costs far more. */
enum { WORK_OF_A_DIVISOR = 400 };

static void release_store(void *object)
{
    struct ring_store *store = object;
    for (struct stored *stored = store->last; stored; stored = stored->next)
        fmpq_mpoly_clear(stored->polynomial, store->context);
    fmpq_mpoly_ctx_clear(store->context);
}

fmpq_mpoly_struct *polynomial_new(struct ring *ring)
{
    struct stored *stored = NEW(ring->arena, struct stored, 1);
    fmpq_mpoly_init(stored->polynomial, ring->store->context);
    stored->next = ring->store->last;
    ring->store->last = stored;
    return stored->polynomial;
}

static const struct ratio *ratio_as_given(struct ring *ring, const fmpq_mpoly_struct *above,
                                          const fmpq_mpoly_struct *below)
{
    return arena_copy(ring->arena, &(struct ratio){above, below}, 1, sizeof(struct ratio));
}

struct ring *ring_open(struct arena *arena, long budget)
{
    struct ring *ring = NEW(arena, struct ring, 1);
    *ring = (struct ring){.arena = arena, .budget = budget, .store = NEW(arena, struct ring_store, 1)};
    fmpq_mpoly_ctx_init(ring->store->context, MAX_SYMBOLS, ORD_LEX);
    arena_defer(arena, release_store, ring->store);
    fmpq_mpoly_struct *one = polynomial_new(ring);
    fmpq_mpoly_one(one, ring->store->context);
    ring->one = ratio_as_given(ring, one, one);
    ring->zero = ratio_as_given(ring, polynomial_new(ring), one);
    return ring;
}

void ring_fail(struct ring *ring, const char *reason)
{
    ring->failure = ring->failure ? ring->failure : reason;
}

bool ring_spend(struct ring *ring, long work)
{
    ring->work += work;
    if (ring->work > ring->budget)
        ring_fail(ring, "it passed the limit on work");
    return !ring->failure;
}

void ring_tidy_thread(void)
{
    flint_cleanup();
}

/* Every ratio whose denominator is 1 shares that polynomial. */
static bool is_one(const struct ring *ring, const fmpq_mpoly_struct *p)
{
    return p == ring->one->below;
}

static slong length(const fmpq_mpoly_struct *p)
{
    return p->zpoly->length;
}

bool ratio_is_zero(const struct ratio *a)
{
    return length(a->above) == 0;
}

const struct ratio *ratio_make(struct ring *ring, const fmpq_mpoly_struct *above,
                               const fmpq_mpoly_struct *below)
{
    const fmpq_mpoly_ctx_struct *context = ring->store->context;
    if (length(below) == 0)
        ring_fail(ring, "it divides by zero");
    if (ring->failure || length(above) == 0)
        return ring->zero;
    if (is_one(ring, below))
        return ratio_as_given(ring, above, below);
    bool sums = length(above) > 1 && length(below) > 1;
    long work = sums ? WORK_OF_A_DIVISOR + WORK_OF_A_CALL * polynomial_bulk(above) * polynomial_bulk(below)
                     : polynomial_bulk(above) + polynomial_bulk(below);
    if (!ring_spend(ring, WORK_OF_A_CALL + work))
        return ring->zero;
    fmpq_mpoly_struct *top = polynomial_new(ring), *bottom = polynomial_new(ring);
    if (!fmpq_mpoly_gcd_cofactors(polynomial_new(ring), top, bottom, above, below, context)) {
        ring_fail(ring, "its powers are too high");
        return ring->zero;
    }
    fmpq_t first;
    fmpq_init(first);
    fmpq_mpoly_get_term_coeff_fmpq(first, bottom, 0, context);
    fmpq_mpoly_scalar_div_fmpq(top, top, first, context);
    fmpq_mpoly_scalar_div_fmpq(bottom, bottom, first, context);
    fmpq_clear(first);
    return ratio_as_given(ring, top, fmpq_mpoly_is_one(bottom, context) ? ring->one->below : bottom);
}

const struct ratio *ratio_fraction(struct ring *ring, long p, long q)
{
    fmpq_mpoly_struct *above = polynomial_new(ring);
    fmpq_mpoly_set_si(above, p, ring->store->context);
    fmpq_mpoly_scalar_div_si(above, above, q, ring->store->context);
    return ratio_make(ring, above, ring->one->below);
}

const struct ratio *ratio_number(struct ring *ring, double value)
{
    long p, q;
    if (!isfinite(value)) {
        ring_fail(ring, "a number in it is not finite");
        return ring->zero;
    }
    if (as_fraction(value, LARGEST_DENOMINATOR, &p, &q) && (p != 0 || value == 0))
        return ratio_fraction(ring, p, q);
    ring->rounded = true;
    int exponent;
    long mantissa = (long)ldexp(frexp(value, &exponent), DBL_MANT_DIG);
    return ratio_multiply(ring, ratio_fraction(ring, mantissa, 1),
                          ratio_power(ring, ratio_fraction(ring, 2, 1), exponent - DBL_MANT_DIG));
}

const struct ratio *ratio_symbol(struct ring *ring, int symbol)
{
    fmpq_mpoly_struct *above = polynomial_new(ring);
    fmpq_mpoly_gen(above, symbol, ring->store->context);
    return ratio_as_given(ring, above, ring->one->below);
}

static const fmpq_mpoly_struct *product(struct ring *ring, const fmpq_mpoly_struct *a,
                                        const fmpq_mpoly_struct *b)
{
    if (is_one(ring, a) || is_one(ring, b))
        return is_one(ring, a) ? b : a;
    fmpq_mpoly_struct *p = polynomial_new(ring);
    if (ring_spend(ring, WORK_OF_A_CALL + polynomial_bulk(a) * polynomial_bulk(b)))
        fmpq_mpoly_mul(p, a, b, ring->store->context);

    return p;
}

double polynomial_coefficient(const struct ring *ring, const fmpq_mpoly_struct *p, slong term)
{
    fmpq_t c;
    fmpq_init(c);
    fmpq_mpoly_get_term_coeff_fmpq(c, p, term, ring->store->context);
    double value = fmpq_get_d(c);
    fmpq_clear(c);
    return value;
}

bool sum_vanishes(struct sum sum)
{
    return fabs(sum.value) <= CANCELLED * sum.size;
}

/* Where rounded decimals have all but cancelled, they were meant to. */
static void drop_remnants(struct ring *ring, fmpq_mpoly_struct *sum, const fmpq_mpoly_struct *part)
{
    const fmpq_mpoly_ctx_struct *context = ring->store->context;
    fmpq_t c;
    fmpq_init(c);
    for (slong term = length(sum) - 1; term >= 0; term--) {
        ulong powers[MAX_SYMBOLS];
        fmpq_mpoly_get_term_exp_ui(powers, sum, term, context);
        fmpq_mpoly_get_coeff_fmpq_ui(c, part, powers, context);
        if (sum_vanishes((struct sum){polynomial_coefficient(ring, sum, term), fabs(fmpq_get_d(c))})) {
            fmpq_zero(c);
            fmpq_mpoly_set_coeff_fmpq_ui(sum, c, powers, context);
        }
    }
    fmpq_clear(c);
}

const struct ratio *ratio_add(struct ring *ring, const struct ratio *a, const struct ratio *b)
{
    if (ratio_is_zero(a) || ratio_is_zero(b))
        return ratio_is_zero(a) ? b : a;
    bool alike = fmpq_mpoly_equal(a->below, b->below, ring->store->context);
    const fmpq_mpoly_struct *left = alike ? a->above : product(ring, a->above, b->below);
    const fmpq_mpoly_struct *right = alike ? b->above : product(ring, b->above, a->below);
    fmpq_mpoly_struct *sum = polynomial_new(ring);
    if (ring_spend(ring, WORK_OF_A_CALL + polynomial_bulk(left) + polynomial_bulk(right)))
        fmpq_mpoly_add(sum, left, right, ring->store->context);
    if (ring->rounded && ring_spend(ring, 2 * length(sum)))
        drop_remnants(ring, sum, left);
    return ratio_make(ring, sum, alike ? a->below : product(ring, a->below, b->below));
}

const struct ratio *ratio_negate(struct ring *ring, const struct ratio *a)
{
    fmpq_mpoly_struct *above = polynomial_new(ring);
    fmpq_mpoly_neg(above, a->above, ring->store->context);
    return ratio_as_given(ring, above, a->below);
}

const struct ratio *ratio_subtract(struct ring *ring, const struct ratio *a, const struct ratio *b)
{
    return ratio_add(ring, a, ratio_negate(ring, b));
}

static bool is_number(const struct ring *ring, const struct ratio *a)
{
    return is_one(ring, a->below) && fmpq_mpoly_is_fmpq(a->above, ring->store->context);
}

const struct ratio *ratio_multiply(struct ring *ring, const struct ratio *a, const struct ratio *b)
{
    if (ratio_is_zero(a) || ratio_is_zero(b) || ring->failure)
        return ring->zero;
    const fmpq_mpoly_struct *above = product(ring, a->above, b->above);
    const fmpq_mpoly_struct *below = product(ring, a->below, b->below);
    bool lowest = is_number(ring, a) || is_number(ring, b);
    return lowest ? ratio_as_given(ring, above, below) : ratio_make(ring, above, below);
}

const struct ratio *ratio_divide(struct ring *ring, const struct ratio *a, const struct ratio *b)
{
    return ratio_make(ring, product(ring, a->above, b->below), product(ring, a->below, b->above));
}

const struct ratio *ratio_power(struct ring *ring, const struct ratio *a, int power)
{
    if (power <= 0)
        return power ? ratio_divide(ring, ring->one, ratio_power(ring, a, -power)) : ring->one;
    const struct ratio *half = ratio_power(ring, a, power / 2);
    const struct ratio *square = ratio_multiply(ring, half, half);
    return power % 2 ? ratio_multiply(ring, square, a) : square;
}

static const struct ratio *whole(struct ring *ring, const fmpq_mpoly_struct *p)
{
    return ratio_as_given(ring, p, ring->one->below);
}

const struct ratio *ratio_denominator(struct ring *ring, const struct ratio *a)
{
    return whole(ring, a->below);
}

static const struct ratio *polynomial_derivative(struct ring *ring, const fmpq_mpoly_struct *p, int symbol)
{
    fmpq_mpoly_struct *derivative = polynomial_new(ring);
    if (ring_spend(ring, WORK_OF_A_CALL + length(p)))
        fmpq_mpoly_derivative(derivative, p, symbol, ring->store->context);
    return whole(ring, derivative);
}

const struct ratio *ratio_derivative(struct ring *ring, const struct ratio *a, int symbol)
{
    const struct ratio *top = polynomial_derivative(ring, a->above, symbol);
    if (is_one(ring, a->below))
        return top;
    top = ratio_subtract(ring, top, ratio_multiply(ring, a, polynomial_derivative(ring, a->below, symbol)));
    return ratio_divide(ring, top, whole(ring, a->below));
}

static const struct ratio *horner(struct ring *ring, const fmpq_mpoly_struct *p, int symbol,
                                  const struct ratio *value)
{
    const struct ratio *sum = ring->zero;
    for (slong power = fmpq_mpoly_degree_si(p, symbol, ring->store->context); power >= 0; power--) {
        fmpq_mpoly_struct *coefficient = polynomial_new(ring);
        fmpq_mpoly_get_coeff_vars_ui(coefficient, p, &(slong){symbol}, &(ulong){(ulong)power}, 1,
                                     ring->store->context);
        sum = ratio_add(ring, ratio_multiply(ring, sum, value), whole(ring, coefficient));
    }
    return sum;
}

const struct ratio *ratio_substitute(struct ring *ring, const struct ratio *a, int symbol,
                                     const struct ratio *value)
{
    const struct ratio *below = horner(ring, a->below, symbol, value);
    if (ratio_is_zero(below) && !ring->failure)
        return NULL;
    return ratio_divide(ring, horner(ring, a->above, symbol, value), below);
}

static bool find_pivot(size_t n, const struct ratio **matrix, size_t k, size_t *pivot)
{
    *pivot = n;
    for (size_t i = k; i < n; i++)
        if (!ratio_is_zero(matrix[i * n + k]) &&
            (*pivot == n || length(matrix[i * n + k]->above) < length(matrix[*pivot * n + k]->above)))
            *pivot = i;
    return *pivot < n;
}

/* Brings row `pivot` to k, divides it by `lead`, and takes factors[i] times it from each other row. */
static void sweep_rows(struct ring *ring, size_t n, const struct ratio **matrix, size_t k, size_t pivot,
                       const struct ratio *lead, const struct ratio *const *factors)
{
    for (size_t j = 0; j < n; j++) {
        const struct ratio *entry = ratio_divide(ring, matrix[pivot * n + j], lead);
        matrix[pivot * n + j] = matrix[k * n + j];
        matrix[k * n + j] = entry;
        for (size_t i = 0; i < n; i++)
            if (i != k && factors[i])
                matrix[i * n + j] =
                    ratio_subtract(ring, matrix[i * n + j], ratio_multiply(ring, factors[i], entry));
    }
}

const struct ratio *ratio_eliminate(struct ring *ring, size_t n, const struct ratio **matrix,
                                    const struct ratio **inverse)
{
    const struct ratio *determinant = ring->one;
    const struct ratio **factors = NEW(ring->arena, const struct ratio *, n);
    for (size_t i = 0; inverse && i < n * n; i++)
        inverse[i] = i % (n + 1) == 0 ? ring->one : ring->zero;
    for (size_t k = 0, pivot; k < n; k++) {
        if (!find_pivot(n, matrix, k, &pivot))
            return ring->zero;
        const struct ratio *lead = matrix[pivot * n + k];
        determinant = ratio_multiply(ring, determinant, pivot == k ? lead : ratio_negate(ring, lead));
        for (size_t i = 0; i < n; i++) {
            const struct ratio *factor = matrix[(i == pivot ? k : i) * n + k];
            factors[i] = ratio_is_zero(factor) || (i < k && !inverse) ? NULL : factor;
        }
        sweep_rows(ring, n, matrix, k, pivot, lead, factors);
        if (inverse)
            sweep_rows(ring, n, inverse, k, pivot, lead, factors);
    }
    return determinant;
}
