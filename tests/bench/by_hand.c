/* The studies as one would write them in C: coefficients and factors worked out once, aligned arrays, and
 * loops that the compiler vectorises.
 *
 *     by_hand STUDY CELLS...       prints the l2 error of each level */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PAD = 8 }; /* doubles before and after a row: one cache line */

static double *new_row(long points)
{
    size_t bytes = (size_t)(points / PAD + 3) * PAD * sizeof(double);
    double *room = aligned_alloc(PAD * sizeof(double), bytes);
    if (!room)
        abort();
    return (double *)memset(room, 0, bytes) + PAD;
}

static void free_rows(double **rows)
{
    for (; *rows; rows++)
        free(*rows - PAD);
}

static void swap(double **a, double **b)
{
    double *kept = *a;
    *a = *b;
    *b = kept;
}

/* The solutions are amplitude sin(k x), and the rows hold the points first/n to (n - 1)/n. */
static double *sine_row(long first, long n, double amplitude, double k)
{
    double *u = new_row(n);
    for (long j = first; j < n; j++)
        u[j - first] = amplitude * sin(k * (double)j / (double)n);
    return u;
}

static double squared_error(const double *u, long first, long n, double amplitude, double k)
{
    double sum = 0;
    for (long j = first; j < n; j++)
        sum += pow(u[j - first] - amplitude * sin(k * (double)j / (double)n), 2);
    return sum / (double)n;
}

static double heat_error(const double *u, long n)
{
    return sqrt(squared_error(u, 1, n, exp(-M_PI * M_PI * 0.1), M_PI));
}

static void three_points(double *restrict v, const double *restrict u, long n, double a, double b, double c)
{
    for (long j = 0; j < n; j++)
        v[j] = a * u[j - 1] + b * u[j] + c * u[j + 1];
}

static void diffuse(double *restrict v, const double *restrict u, long n, double r)
{
    for (long j = 0; j < n; j++)
        v[j] = u[j] + r * (u[j - 1] - 2 * u[j] + u[j + 1]);
}

static double ftcs(long n)
{
    double *u = sine_row(1, n, 1, M_PI), *v = new_row(n);
    for (long step = 0; step < n * n / 4; step++, swap(&u, &v))
        diffuse(v, u, n - 1, 0.4);
    double error = heat_error(u, n);
    free_rows((double *[]){u, v, NULL});
    return error;
}

static void diffuse_forced(double *restrict v, const double *restrict u, const double *restrict shape, long n,
                           double r, double force)
{
    for (long j = 0; j < n; j++)
        v[j] = u[j] + r * (u[j - 1] - 2 * u[j] + u[j + 1]) + force * shape[j];
}

static double ftcs_source(long n)
{
    const long steps = n * n / 16;
    const double dt = 0.4 / (double)(n * n);
    double *u = sine_row(1, n, 1, M_PI), *v = new_row(n), *shape = sine_row(1, n, M_PI * M_PI - 1, M_PI);
    for (long step = 0; step < steps; step++, swap(&u, &v))
        diffuse_forced(v, u, shape, n - 1, 0.4, dt * exp(-(double)step * dt));
    double error = sqrt(squared_error(u, 1, n, exp(-0.025), M_PI));
    free_rows((double *[]){u, v, shape, NULL});
    return error;
}

static void leap(double *restrict old, const double *restrict u, long n, double weight)
{
    for (long j = 0; j < n; j++)
        old[j] += weight * (u[j - 1] + u[j + 1] - 2 * old[j]);
}

static double dufort_frankel(long n)
{
    const double r = 0.4, dt = r / (double)(n * n);
    double *old = sine_row(1, n, 1, M_PI), *u = sine_row(1, n, exp(-M_PI * M_PI * dt), M_PI);
    for (long step = 1; step < n * n / 4; step++, swap(&u, &old))
        leap(old, u, n - 1, 2 * r / (1 + 2 * r));
    double error = heat_error(u, n);
    free_rows((double *[]){u, old, NULL});
    return error;
}

/* Each sweep of the Thomas algorithm waits for one multiply-add a point, and no more. */
static void thomas_step(double *restrict u, double *restrict y, const double *restrict inverse,
                        const double *restrict ratio, long n, double h)
{
    double carry = 0;
    for (long j = 0; j < n; j++)
        y[j] = carry = inverse[j] * (u[j] + h * (u[j - 1] - 2 * u[j] + u[j + 1])) + ratio[j] * carry;
    carry = 0;
    for (long j = n - 1; j >= 0; j--)
        u[j] = carry = y[j] + ratio[j] * carry;
}

static double crank_nicolson(long n)
{
    const long steps = 16 * n;
    const double h = 0.1 / (double)steps * (double)(n * n) / 2;
    double *u = sine_row(1, n, 1, M_PI), *y = new_row(n), *inverse = new_row(n), *ratio = new_row(n);
    for (long j = 0; j < n - 1; j++) {
        inverse[j] = 1 / (1 + 2 * h - h * ratio[j - 1]);
        ratio[j] = h * inverse[j];
    }
    for (long step = 0; step < steps; step++)
        thomas_step(u, y, inverse, ratio, n - 1, h);
    double error = heat_error(u, n);
    free_rows((double *[]){u, y, inverse, ratio, NULL});
    return error;
}

static void diffuse_plane(double *restrict v, const double *restrict u, long n, long stride, double r)
{
    for (long row = stride; row < n * stride; row += stride)
        for (long k = row; k < row + n - 1; k++)
            v[k] = u[k] + r * (u[k - 1] + u[k + 1] + u[k - stride] + u[k + stride] - 4 * u[k]);
}

static double ftcs_2d(long n)
{
    const long stride = (n / PAD + 1) * PAD;
    double *u = new_row((n + 1) * stride), *v = new_row((n + 1) * stride), *sine = sine_row(1, n, 1, M_PI),
           sum = 0;
    for (long j = 1; j < n; j++)
        for (long i = 0; i < n - 1; i++)
            u[j * stride + i] = sine[i] * sine[j - 1];
    for (long step = 0; step < n * n / 8; step++, swap(&u, &v))
        diffuse_plane(v, u, n, stride, 0.2);
    for (long j = 1; j < n; j++)
        sum += squared_error(u + j * stride, 1, n, exp(-2 * M_PI * M_PI * 0.025) * sine[j - 1], M_PI);
    free_rows((double *[]){u, v, sine, NULL});
    return sqrt(sum / (double)n);
}

static void wrap(double *u, long n, long reach)
{
    for (long k = 0; k < reach; k++) {
        u[-1 - k] = u[n - 1 - k];
        u[n + k] = u[k];
    }
}

static double lax_wendroff(long n)
{
    const double nu = 0.8;
    double *u = sine_row(0, n, 1, 2 * M_PI), *v = new_row(n);
    for (long step = 0; step < 125 * n; step++, swap(&u, &v)) {
        wrap(u, n, 1);
        three_points(v, u, n, nu * (nu + 1) / 2, 1 - nu * nu, nu * (nu - 1) / 2);
    }
    double error = sqrt(squared_error(u, 0, n, 1, 2 * M_PI));
    free_rows((double *[]){u, v, NULL});
    return error;
}

static void sound_step(double *restrict p1, double *restrict v1, const double *restrict p,
                       const double *restrict v, long n, double nu)
{
    for (long j = 0; j < n; j++) {
        p1[j] = p[j] - nu / 2 * (v[j + 1] - v[j - 1]) + nu * nu / 2 * (p[j - 1] - 2 * p[j] + p[j + 1]);
        v1[j] = v[j] - nu / 2 * (p[j + 1] - p[j - 1]) + nu * nu / 2 * (v[j - 1] - 2 * v[j] + v[j + 1]);
    }
}

static double acoustics(long n)
{
    double *p = sine_row(0, n, 1, 2 * M_PI), *v = sine_row(0, n, 1, 2 * M_PI), *p1 = new_row(n),
           *v1 = new_row(n);
    for (long step = 0; step < 125 * n / 4; step++, swap(&p, &p1), swap(&v, &v1)) {
        wrap(p, n, 1);
        wrap(v, n, 1);
        sound_step(p1, v1, p, v, n, 0.8);
    }
    double error = sqrt(squared_error(p, 0, n, 1, 2 * M_PI));
    free_rows((double *[]){p, v, p1, v1, NULL});
    return error;
}

static void central_stage(double *restrict out, const double *start, const double *u, long n, double weight)
{
    for (long j = 0; j < n; j++)
        out[j] = start[j] - weight * (u[j + 1] - u[j - 1]);
}

/* For a linear equation the four stages nest, as in Horner's rule. */
static double rk4(long n)
{
    double *u = sine_row(0, n, 1, 2 * M_PI), *v = new_row(n), *w = new_row(n);
    for (long step = 0; step < 125 * n / 4; step++, swap(&u, &v))
        for (int k = 4; k > 0; k--) {
            swap(&v, &w);
            wrap(k == 4 ? u : w, n, 1);
            central_stage(v, u, k == 4 ? u : w, n, 0.4 / k);
        }
    double error = sqrt(squared_error(u, 0, n, 1, 2 * M_PI));
    free_rows((double *[]){u, v, w, NULL});
    return error;
}

static inline double roughness(double bend, double slope)
{
    double beta = 1e-6 + 13.0 / 12 * bend * bend + 0.25 * slope * slope;
    return beta * beta;
}

/* The weights as textbooks give them, with four divisions; or brought over a common denominator. */
static inline void weno_faces(double *restrict face, const double *restrict u, long n, int divisions)
{
    for (long j = -1; j < n; j++) {
        double a = u[j - 2], b = u[j - 1], c = u[j], d = u[j + 1], e = u[j + 2];
        double r0 = roughness(a - 2 * b + c, a - 4 * b + 3 * c), r1 = roughness(b - 2 * c + d, b - d),
               r2 = roughness(c - 2 * d + e, 3 * c - 4 * d + e);
        double w0 = divisions > 1 ? 0.1 / r0 : r1 * r2, w1 = divisions > 1 ? 0.6 / r1 : 6 * r0 * r2,
               w2 = divisions > 1 ? 0.3 / r2 : 3 * r0 * r1;
        face[j] = (w0 * (2 * a - 7 * b + 11 * c) + w1 * (5 * c - b + 2 * d) + w2 * (2 * c + 5 * d - e)) /
                  (6 * (w0 + w1 + w2));
    }
}

/* out = start + share (an Euler step from u - start) */
static inline void weno_stage(double *restrict out, const double *start, double *u, double *restrict face,
                              long n, double share, int divisions)
{
    wrap(u, n, 3);
    weno_faces(face, u, n, divisions);
    for (long j = 0; j < n; j++)
        out[j] = start[j] + share * (u[j] - start[j] - 0.5 * (face[j] - face[j - 1]));
}

static inline double weno(long n, int divisions)
{
    double *u = sine_row(0, n, 1, 2 * M_PI), *v = new_row(n), *w = new_row(n), *face = new_row(n);
    for (long step = 0; step < 20 * n; step++, swap(&u, &v)) {
        weno_stage(v, u, u, face, n, 1, divisions);
        weno_stage(w, u, v, face, n, 0.25, divisions);
        weno_stage(v, u, w, face, n, 2.0 / 3, divisions);
    }
    double error = sqrt(squared_error(u, 0, n, 1, 2 * M_PI));
    free_rows((double *[]){u, v, w, face, NULL});
    return error;
}

static double weno5(long n)
{
    return weno(n, 4);
}

static double weno5_library(long n)
{
    return weno(n, 1);
}

static const struct {
    const char *name;
    double (*error)(long cells);
} studies[] = {{"ftcs", ftcs},
               {"ftcs-source", ftcs_source},
               {"acoustics", acoustics},
               {"rk4", rk4},
               {"dufort-frankel", dufort_frankel},
               {"lax-wendroff", lax_wendroff},
               {"ftcs-2d", ftcs_2d},
               {"crank-nicolson", crank_nicolson},
               {"weno5", weno5},
               {"weno5-library", weno5_library}};

int main(int argc, char **argv)
{
    for (size_t s = 0; argc > 1 && s < sizeof studies / sizeof *studies; s++) {
        if (strcmp(argv[1], studies[s].name) != 0)
            continue;
        for (int k = 2; k < argc; k++)
            printf("%.17g\n", studies[s].error(strtol(argv[k], NULL, 10)));
        return 0;
    }
    fputs("usage: by_hand STUDY CELLS...\n", stderr);
    return 2;
}
