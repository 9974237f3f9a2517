/* Let the first point lie s from the left end's plane of symmetry, and that plane L from the right end's.
 * The modes are
 *
 *     f(pi (k + q)(i + s)/L),      k = 0 .. points - 1
 *
 * with f = sin for an odd left end and cos for an even one, and q = 0, 1/2 or 1 for none, one or two odd
 * ends. These are all sixteen discrete sine and cosine transforms; a periodic line has f = cos + sin,
 * s = q = 0 and 2L points. Each is a Fourier transform of length 2L between two changes of phase, and its
 * inverse is the same with s and q exchanged. Since f is real, two lines go through as one complex line. */
#include "solve/matrix/modes.h"

#include <math.h>
#include <string.h>

#include "solve/matrix/fourier.h"

/* out[k] = after[k] Z[k] + conj(after[k]) Z[-k - shift], for Z the Fourier transform of before[i] in[i]. */
struct direction {
    double complex *before, *after;
    long shift;
};

struct modes {
    long points, period; /* 2L */
    long twice_q;
    struct direction analysis, synthesis;
    struct fourier *fourier;
    double complex *z;
};

/* sum_i in[i] f(pi (k + q)(i + s)/L), for f(a) = 2 Re(half_f exp(i a)). */
static struct direction plan_direction(struct arena *arena, const struct modes *modes, long twice_q,
                                       long twice_s, double complex half_f)
{
    struct direction d = {NEW(arena, double complex, modes->points),
                          NEW(arena, double complex, modes->points), twice_q};
    for (long i = 0; i < modes->points; i++) {
        d.before[i] = root_of_unity(twice_q * i, 2 * modes->period);
        d.after[i] = half_f * root_of_unity((2 * i + twice_q) * twice_s, 4 * modes->period);
    }
    return d;
}

/* The modes are orthogonal when a point on a plane of symmetry has half weight. Their squared norm is L/2,
 * but L for the smoothest and the roughest that there can be, and 2L on a periodic line. */
static void normalise(struct modes *modes, const struct line_shape *shape)
{
    for (int side = 0; side < 2 && !shape->periodic; side++)
        if (shape->end[side].mirror == 1)
            modes->analysis.before[side ? modes->points - 1 : 0] /= 2;
    for (long k = 0; k < modes->points; k++) {
        bool extreme = 2 * k + modes->twice_q == 0 || 2 * k + modes->twice_q == modes->period;
        modes->analysis.after[k] *= (shape->periodic ? 1.0 : extreme ? 2.0 : 4.0) / (double)modes->period;
    }
}

struct modes *modes_create(struct arena *arena, const struct line_shape *shape)
{
    const struct line_end *left = &shape->end[0], *right = &shape->end[1];
    struct modes *modes = NEW(arena, struct modes, 1);
    modes->points = modes->period = shape->points;
    long twice_s = 0;
    double complex half_f = 0.5 - 0.5 * I;
    if (!shape->periodic) {
        twice_s = 1 - left->mirror;
        modes->period = 2 * shape->points - left->mirror - right->mirror;
        modes->twice_q = (left->sign < 0) + (right->sign < 0);
        half_f = left->sign < 0 ? -0.5 * I : 0.5;
    }
    modes->analysis = plan_direction(arena, modes, modes->twice_q, twice_s, half_f);
    modes->synthesis = plan_direction(arena, modes, twice_s, modes->twice_q, half_f);
    normalise(modes, shape);
    modes->fourier = fourier_create(arena, (size_t)modes->period);
    modes->z = NEW(arena, double complex, modes->period);
    return modes;
}

double modes_angle(const struct modes *modes, long k)
{
    return M_PI * (double)(2 * k + modes->twice_q) / (double)modes->period;
}

static void run(struct modes *modes, const struct direction *d, double *a, double *b)
{
    double complex *z = modes->z;
    for (long i = 0; i < modes->points; i++)
        z[i] = times(d->before[i], complex_of(a[i], b[i]));
    memset(z + modes->points, 0, (size_t)(modes->period - modes->points) * sizeof *z);
    fourier_run(modes->fourier, z);
    for (long k = 0; k < modes->points; k++) {
        long opposite = k + d->shift == 0 ? 0 : modes->period - k - d->shift;
        double complex sum = times(d->after[k], z[k]) + times(conj(d->after[k]), z[opposite]);
        a[k] = creal(sum);
        b[k] = cimag(sum);
    }
}

void modes_analyse(struct modes *modes, double *a, double *b)
{
    run(modes, &modes->analysis, a, b);
}

void modes_synthesise(struct modes *modes, double *a, double *b)
{
    run(modes, &modes->synthesis, a, b);
}
