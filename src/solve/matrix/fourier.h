/* The discrete Fourier transform in O(n log n) for every n. */
#ifndef PDECHECK_SOLVE_MATRIX_FOURIER_H
#define PDECHECK_SOLVE_MATRIX_FOURIER_H

#include <complex.h>

#include "base/arena.h"

struct fourier;

struct fourier *fourier_create(struct arena *arena, size_t n);

/* z[k] becomes sum_j z[j] exp(2 pi i j k/n). */
void fourier_run(struct fourier *fourier, double complex *z);

/* exp(2 pi i p/q), accurate however large p is. */
double complex root_of_unity(long p, long q);

/* As CMPLX(), which not every compiler has. */
static inline double complex complex_of(double real, double imaginary)
{
    union {
        double part[2];
        double complex whole;
    } z = {{real, imaginary}};
    return z.whole;
}

/* a b, without the library call by which C looks after infinities. */
static inline double complex times(double complex a, double complex b)
{
    return complex_of(creal(a) * creal(b) - cimag(a) * cimag(b), creal(a) * cimag(b) + cimag(a) * creal(b));
}

#endif
