#include "solve/kernel/weights.h"

#include <float.h>
#include <math.h>

/* Each weight comes from a few operations, and so is off by a few units in the last place. */
#define ROUNDED (4 * DBL_EPSILON)

/* On a common binary scale their sum is exact, so the largest can take up the difference. */
void weights_balance(double *weight, size_t count)
{
    double sum = 0, size = 0;
    size_t largest = 0;
    for (size_t k = 0; k < count; k++) {
        sum += weight[k];
        size += fabs(weight[k]);
        largest = fabs(weight[k]) > fabs(weight[largest]) ? k : largest;
    }
    double rest = sum < 0.5 ? 0 : 1;
    if (!(fabs(sum - rest) <= ROUNDED * size && isnormal(size * DBL_EPSILON)))
        return;
    double unit = ldexp(DBL_EPSILON, ilogb(size));
    for (size_t k = 0; k < count; k++) {
        weight[k] = nearbyint(weight[k] / unit) * unit;
        rest -= k == largest ? 0 : weight[k];
    }
    weight[largest] = rest;
}
