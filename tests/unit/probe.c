/* Measured consistency against truncation errors, and measured growth against normal-mode analysis. */
#include "solve/probe.h"
#include "marching.h"

#define HEAT "equation: heat\ndomain: {x: [0, 1], t: [0, 0.1]}\nexact: exp(-4*t)*sin(2*x + 1)\n"
#define SLOPE "2*cos(3)*exp(-4*(t + dt))"
#define ADVECTION "equation: advection\ndomain: {x: [0, 1], t: [0, 1]}\nexact: sin(5*(x - t))\n"
#define RING                                                                                                 \
    "equation: advection\ndomain: {x: [0, 1], t: [0, 1]}\nboundary: periodic\nexact: sin(2*pi*(x - t))\n"
#define PLATE "equation: laplace\ndomain: {x: [0, 1], y: [0, 2]}\nexact: exp(x)*sin(y)\n"
#define STRING                                                                                               \
    "equation: wave\ndomain: {x: [0, 1], t: [0, 1]}\nexact: sin(2*x + 1)*cos(2*t + 1)\nscheme: leapfrog\n"
#define RIGHT(condition) "boundary:\n  right: " condition "\n"
#define UPWIND RIGHT("u[n+1,j] = u[n,j] - nu*(u[n,j] - u[n,j-1])")
#define COPY RIGHT("u[n+1,j] = u[n+1,j-1]")
#define HALF "refine: {cells: [40, 80], dt: 0.5*dx}\n"
#define SMALL "refine: {cells: [40, 80], dt: 0.05*dx}\n"
#define STEADY "refine: {cells: [32, 64]}\n"

static const double ORDER_TOLERANCE = 0.15;

static struct residual residual_on(struct arena *arena, const struct study_case *c, size_t level)
{
    struct residual residual;
    struct error error;
    bail_out_unless(probe_residual(arena, c, &c->refine.levels[level], NULL, &residual, &error), &error);
    return residual;
}

static void test_orders(struct arena *arena)
{
    static const struct {
        const char *name;
        double interior, right; /* NaN for a side that is not measured */
        const char *text;
    } cases[] = {
        {"Crank-Nicolson", 2, NAN, HEAT SMALL "scheme: crank-nicolson\n"},
        {"DuFort-Frankel with dt ~ dx", 0, NAN, HEAT SMALL "scheme: dufort-frankel\n"},
        {"Lax with dt ~ dx^2", 0, NAN, RING "scheme: lax\nrefine: {cells: [40, 80], dt: dx^2}\n"},
        {"a ghost point", 2, 2, HEAT SMALL RIGHT("u_x = 2*cos(3)*exp(-4*t)") "scheme: crank-nicolson\n"},
        {"a one-sided wall", 2, 1,
         HEAT SMALL RIGHT("u[n+1,j] = u[n+1,j-1] + dx*" SLOPE) "scheme: crank-nicolson\n"},
        {"an upwind closure", 2, 2, ADVECTION HALF UPWIND "scheme: lax-wendroff\n"},
        {"a copy at the outflow", 2, 1, ADVECTION HALF COPY "scheme: lax-wendroff\n"},
        {"u_tt", 2, NAN, STRING HALF},
        {"a compact operator with stages", 4, NAN,
         RING HALF
         "scheme:\n  space: u_t[j-1] + 4*u_t[j] + u_t[j+1] = -3*(u[j+1] - u[j-1])/dx\n  time: rk4\n"},
        {"a nonlinear scheme", 2, NAN,
         "equation: burgers\ndomain: {x: [0, 2*pi], t: [0, 0.5]}\nboundary: periodic\n"
         "initial: 1 + sin(x)/2\nexact: characteristics\nscheme: maccormack\n" SMALL},
        {"a steady ghost point", 2, 2, PLATE STEADY RIGHT("u_x = exp(1)*sin(y)") "scheme: five-point\n"},
        {"a steady one-sided wall", 2, 1,
         PLATE STEADY RIGHT("u[i,j] = u[i-1,j] + dx*exp(1)*sin(y)") "scheme: five-point\n"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        const struct study_case *c = case_from(arena, cases[k].text);
        struct residual coarse = residual_on(arena, c, 0), fine = residual_on(arena, c, 1);
        near(log2(coarse.interior[NORM_L2] / fine.interior[NORM_L2]), cases[k].interior, ORDER_TOLERANCE,
             arena_printf(arena, "%s: the interior's order", cases[k].name));
        double order = log2(coarse.side[SIDE_RIGHT] / fine.side[SIDE_RIGHT]);
        ok(isnan(cases[k].right) ? isnan(order) : fabs(order - cases[k].right) <= ORDER_TOLERANCE,
           "%s: the side's order is %.2f", cases[k].name, order);
    }
}

static void test_units(struct arena *arena)
{
    /* For u = x^4 + 12 x^2 t + 12 t^2, the error (dt/2) u_tt - (dx^2/12) u_xxxx is 12 dt - 2 dx^2. */
    static const char *const forms[] = {
        "ftcs", "u[n+1,j] = u[n,j] + r*(u[n,j+1] - 2*u[n,j] + u[n,j-1])",
        "(1 + x)*dx^2*(u[n,j] - u[n+1,j]) = (1 + x)*dt*(2*u[n,j] - u[n,j+1] - u[n,j-1])"};
    for (size_t k = 0; k < COUNT(forms); k++) {
        const struct study_case *c = case_from(
            arena,
            arena_printf(arena,
                         "equation: heat\ndomain: {x: [0, 1], t: [0, 0.1]}\nexact: x^4 + 12*x^2*t + 12*t^2\n"
                         "scheme: %s\nrefine: {cells: [10], dt: 0.004}\n",
                         forms[k]));
        near(residual_on(arena, c, 0).interior[NORM_L1], 0.028, 1e-10,
             "the residual is in the equation's units");
    }
    struct residual exact =
        residual_on(arena, case_from(arena, RING "scheme: upwind\nrefine: {cells: [50], dt: dx}\n"), 0);
    ok(exact.interior[NORM_LINF] <= exact.floor && exact.floor < 1e-10,
       "an exact scheme stays under a low floor");
}

/* Of the growth beside the periodic problem's, from 40 cells to 640. */
static double rise(struct arena *arena, const char *text)
{
    const struct study_case *c =
        case_from(arena, arena_printf(arena, "%srefine: {cells: [40, 640], dt: 0.5*dx}\n", text));
    struct growth growth[2];
    struct error error;
    for (size_t level = 0; level < 2; level++)
        bail_out_unless(probe_growth(arena, c, &c->refine.levels[level], NULL, &growth[level], &error),
                        &error);
    return growth[1].actual / growth[1].periodic / (growth[0].actual / growth[0].periodic);
}

/* The verdicts are those of Gustafsson, Kreiss and Sundstrom. The weakest instability grows like the root
 * of the steps, so by 4 here. */
static void test_growth(struct arena *arena)
{
    static const struct {
        const char *name;
        bool stable;
        const char *text;
    } cases[] = {
        {"leapfrog, copying in space", false, ADVECTION COPY "scheme: leapfrog\n"},
        {"leapfrog, extrapolating in space", false,
         ADVECTION RIGHT("u[n+1,j] = 2*u[n+1,j-1] - u[n+1,j-2]") "scheme: leapfrog\n"},
        {"leapfrog, copying in space and time", true,
         ADVECTION RIGHT("u[n+1,j] = u[n,j-1]") "scheme: leapfrog\n"},
        {"leapfrog, upwind at the outflow", true, ADVECTION UPWIND "scheme: leapfrog\n"},
        {"Lax-Wendroff, copying in space", true, ADVECTION COPY "scheme: lax-wendroff\n"},
        {"Crank-Nicolson, copying in space", true, ADVECTION COPY "scheme: crank-nicolson\n"},
        {"a string with a free end", true, STRING COPY},
        {"a limiter with an outflow", true, ADVECTION RIGHT("outflow") "scheme: superbee\n"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        double factor = rise(arena, cases[k].text);
        ok(cases[k].stable ? factor < 1.5 : factor > 2.5, "%s: the growth rises by %.2g", cases[k].name,
           factor);
    }

    /* The shortest wave gains 4r - 1 = 1.4 a step, and holds a part of each disturbance. */
    const struct study_case *c = case_from(arena, HEAT "scheme: ftcs\nrefine: {cells: [20], dt: 0.6*dx^2}\n");
    struct growth growth;
    struct error error;
    bail_out_unless(probe_growth(arena, c, &c->refine.levels[0], NULL, &growth, &error), &error);
    near(pow(growth.periodic, 1 / (double)growth.steps), 1.4, 0.05,
         "an unstable interior grows by its worst root");
}

int main(void)
{
    struct arena *arena = arena_create();
    test_orders(arena);
    test_units(arena);
    test_growth(arena);
    arena_destroy(arena);
    return tap_done();
}
