/* A solver inside the test program: FTCS for u_t = alpha u_xx, with both ends held at zero.
 *
 *     cc callback.c $(pkg-config --cflags --libs pdecheck) -lm -o callback && ./callback
 */
#include <math.h>
#include <pdecheck.h>
#include <stdio.h>

static const char CASE[] = "name: FTCS as a callback\n"
                           "equation: u_t = alpha*u_xx\n"
                           "parameters: {alpha: 0.5}\n"
                           "domain: {x: [0, 1], t: [0, 0.1]}\n"
                           "exact: exp(-alpha*pi^2*t)*sin(pi*x)\n"
                           "refine: {cells: [10, 20, 40, 80], dt: 0.4*dx^2/alpha}\n"
                           "expect: {order: 2}\n";

static int solve(pdecheck_level *level, void *context)
{
    (void)context;
    const double pi = acos(-1);
    const double *x = pdecheck_level_coordinates(level, 0);
    double *u = pdecheck_level_values(level, "u");
    long cells = pdecheck_level_cells(level, 0);
    double dx = pdecheck_level_number(level, "dx");
    double r = pdecheck_level_number(level, "alpha") * pdecheck_level_number(level, "dt") / (dx * dx);

    for (long j = 0; j <= cells; j++)
        u[j] = sin(pi * x[j]);
    for (long n = 0; n < pdecheck_level_steps(level); n++) {
        double left = u[0];
        for (long j = 1; j < cells; j++) {
            double here = u[j];
            u[j] += r * (u[j + 1] - 2 * here + left);
            left = here;
        }
    }
    return 0;
}

int main(void)
{
    pdecheck_suite *suite = pdecheck_create();
    pdecheck_use_solver(suite, solve, NULL);
    pdecheck_status status = pdecheck_load_string(suite, CASE);
    if (status == PDECHECK_OK)
        status = pdecheck_run(suite);
    if (status != PDECHECK_OK)
        fprintf(stderr, "%s\n", pdecheck_message(suite));
    else
        status = pdecheck_write(suite, "tap", stdout);
    pdecheck_destroy(suite);
    return (int)status;
}
