/* advection CELLS DT STEPS SPEED
 *
 * Finite volumes for u_t + c u_x = 0 with c > 0, periodic on [0, 1], from u = sin(2 pi x). The face value
 * (-u[j-1] + 5 u[j] + 2 u[j+1])/6 and the three-stage SSP Runge-Kutta method are both of third order.
 * It prints each cell's centre and average. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { STAGES = 3 };

/* v = keep u + (1 - keep) (v - nu (face[j] - face[j-1])), where face[j] is the right face of cell j. */
static void stage(long n, double nu, double keep, const double *u, double *v, double *face)
{
    for (long j = 0; j < n; j++)
        face[j] = (-v[(j + n - 1) % n] + 5 * v[j] + 2 * v[(j + 1) % n]) / 6;
    for (long j = 0; j < n; j++)
        v[j] = keep * u[j] + (1 - keep) * (v[j] - nu * (face[j] - face[(j + n - 1) % n]));
}

int main(int argc, char **argv)
{
    static const double keep[STAGES] = {0, 3.0 / 4, 1.0 / 3};
    long n = argc == 5 ? strtol(argv[1], NULL, 10) : 0;
    double *u = n > 0 ? calloc(3 * (size_t)n, sizeof *u) : NULL;
    if (!u) {
        fputs("usage: advection CELLS DT STEPS SPEED\n", stderr);
        return 2;
    }
    double *v = u + n;
    double dx = 1.0 / (double)n;
    double dt = strtod(argv[2], NULL);
    long steps = strtol(argv[3], NULL, 10);
    double nu = strtod(argv[4], NULL) * dt / dx;
    double k = 2 * acos(-1);

    for (long j = 0; j < n; j++)
        v[j] = (cos(k * (double)j * dx) - cos(k * (double)(j + 1) * dx)) / (k * dx);
    for (long step = 0; step < steps; step++) {
        for (long j = 0; j < n; j++)
            u[j] = v[j];
        for (int s = 0; s < STAGES; s++)
            stage(n, nu, keep[s], u, v, v + n);
    }

    printf("Courant number %g\nt = %.17g\nx u\n", nu, (double)steps * dt);
    for (long j = 0; j < n; j++)
        printf("%.17g %.17g\n", ((double)j + 0.5) * dx, v[j]);
    free(u);
    return 0;
}
