#include "solve/kernel/loops.h"

#include "base/simd.h"
#include "solve/kernel/stencil.h"

const struct loops *loops_chosen(void)
{
    static const struct loops *const tables[SIMD_COUNT] = {&loops_baseline, &loops_avx2, &loops_avx512};
    return tables[simd_chosen()];
}

void stencil_row(double *out, const double *const *in, const double *weight, size_t count, size_t points)
{
    loops_chosen()->combine(out, in, weight, count, points);
}

double row_magnitude(const double *u, size_t points)
{
    return loops_chosen()->magnitude(u, points);
}
