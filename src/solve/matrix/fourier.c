/* GSL's mixed-radix transform takes time in proportion to the largest prime factor of n. Where that is
 * large, Bluestein's identity j k = (j^2 + k^2 - (k - j)^2)/2 makes the transform a convolution with a
 * chirp, which is done by transforms of a length with small factors. */
#include "solve/matrix/fourier.h"

#include <gsl/gsl_fft_complex.h>
#include <math.h>
#include <string.h>

/* About where one pass of that radix costs as much as the two longer transforms. */
enum { MAX_RADIX = 47 };

struct fourier {
    size_t n, length; /* the length that GSL transforms */
    gsl_fft_complex_wavetable *table;
    gsl_fft_complex_workspace *workspace;
    double complex *chirp; /* exp(pi i j^2/n); NULL without a convolution */
    double complex *filter, *work;
};

double complex root_of_unity(long p, long q)
{
    double angle = 2 * M_PI * remainder((double)(p % q), (double)q) / (double)q;
    return complex_of(cos(angle), sin(angle));
}

static bool is_smooth(size_t n, size_t largest_factor)
{
    for (size_t p = 2; p <= largest_factor; p++)
        while (n % p == 0)
            n /= p;
    return n == 1;
}

static void release_table(void *table)
{
    gsl_fft_complex_wavetable_free(table);
}

static void release_workspace(void *workspace)
{
    gsl_fft_complex_workspace_free(workspace);
}

static void transform(struct fourier *f, double complex *z, gsl_fft_direction sign)
{
    gsl_fft_complex_transform((double *)z, 1, f->length, f->table, f->workspace, sign);
}

static void plan_convolution(struct arena *arena, struct fourier *f)
{
    f->chirp = NEW(arena, double complex, f->n);
    f->filter = NEW(arena, double complex, f->length);
    f->work = NEW(arena, double complex, f->length);
    for (size_t j = 0; j < f->n; j++) {
        f->chirp[j] = root_of_unity((long)(j * j), (long)(2 * f->n));
        f->filter[j] = f->filter[(f->length - j) % f->length] = conj(f->chirp[j]) / (double)f->length;
    }
    transform(f, f->filter, gsl_fft_forward);
}

struct fourier *fourier_create(struct arena *arena, size_t n)
{
    struct fourier *f = NEW(arena, struct fourier, 1);
    f->n = f->length = n;
    if (!is_smooth(n, MAX_RADIX))
        for (f->length = 2 * n - 1; !is_smooth(f->length, 5);)
            f->length++;
    f->table = arena_defer(arena, release_table, gsl_fft_complex_wavetable_alloc(f->length));
    f->workspace = arena_defer(arena, release_workspace, gsl_fft_complex_workspace_alloc(f->length));
    if (f->length != n)
        plan_convolution(arena, f);
    return f;
}

void fourier_run(struct fourier *f, double complex *z)
{
    if (!f->chirp) {
        transform(f, z, gsl_fft_backward);
        return;
    }
    for (size_t j = 0; j < f->n; j++)
        f->work[j] = times(z[j], f->chirp[j]);
    memset(f->work + f->n, 0, (f->length - f->n) * sizeof *f->work);
    transform(f, f->work, gsl_fft_forward);
    for (size_t j = 0; j < f->length; j++)
        f->work[j] = times(f->work[j], f->filter[j]);
    transform(f, f->work, gsl_fft_backward);
    for (size_t j = 0; j < f->n; j++)
        z[j] = times(f->work[j], f->chirp[j]);
}
