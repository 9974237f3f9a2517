#include "study/norms.h"

#include <float.h>

#include "base/number.h"

static double largest_difference(size_t count, const double *a, const double *b)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = larger(largest, fabs(b ? a[i] - b[i] : a[i]));
    return largest;
}

/* Weights are asked for at the start of a row and next to its ends only: between, a grid's are equal. */
static void field_norms(const struct solution *where, const double *a, const double *b,
                        double norm[NORM_COUNT])
{
    double largest = largest_difference(where->count, a, b);
    norm[NORM_L1] = norm[NORM_L2] = norm[NORM_LINF] = largest;
    if (!isfinite(largest) || largest < DBL_MIN)
        return;
    size_t row = where->weight || where->coordinate[0] ? 1 : (size_t)where->grid.points[0];
    double scale = 1 / largest; /* so that no square overflows or vanishes */
    double sum = 0;
    double squares = 0;
    double weight = 0;
    for (size_t i = 0, column = 0; i < where->count; i++, column = column + 1 < row ? column + 1 : 0) {
        if (column < 2 || column + 1 == row)
            weight = solution_weight(where, i);
        double e = scale * fabs(b ? a[i] - b[i] : a[i]);
        sum += weight * e;
        squares += weight * e * e;
    }
    norm[NORM_L1] = largest * sum;
    norm[NORM_L2] = largest * sqrt(squares);
}

void norms_between(const struct solution *where, size_t fields, double *const *a, double *const *b,
                   double norm[NORM_COUNT])
{
    norm[NORM_L1] = norm[NORM_L2] = norm[NORM_LINF] = where->count ? 0 : NAN;
    for (size_t f = 0; f < fields && where->count; f++) {
        double own[NORM_COUNT];
        field_norms(where, a[f], b ? b[f] : NULL, own);
        for (int n = 0; n < NORM_COUNT; n++)
            norm[n] = larger(norm[n], own[n]);
    }
}

double largest_value(size_t fields, size_t count, double *const *values)
{
    double largest = 0;
    for (size_t f = 0; f < fields && count; f++)
        largest = larger(largest, largest_difference(count, values[f], NULL));
    return largest;
}

double **fields_make(struct arena *arena, size_t fields, size_t count)
{
    double **values = NEW(arena, double *, fields);
    for (size_t f = 0; f < fields; f++)
        values[f] = NEW(arena, double, count);
    return values;
}
