/* translation, against solutions in closed form. */
#include "solutions.h"

static const char *channel(const char *equation, const char *boundary, const char *initial)
{
    return arena_printf(
        arena,
        "equation: %s\ndomain: {x: [0, 1], t: [0, 2.7]}\nboundary: %s\ninitial: %s\nexact: translation",
        equation, boundary, initial);
}

static void test_one_wave(void)
{
    agrees("periodic, to the left", channel("2*u_t = 3*u_x", "periodic", "x*(1 - x)"),
           "mod(x + 1.5*t, 1)*(1 - mod(x + 1.5*t, 1))", 2, 1e-14);
    agrees("inflow on the left", channel("advection", "{left: u = t^2, right: outflow}", "x"),
           "if(x > t, x - t, (t - x)^2)", 2, 1e-14);
    agrees("inflow on the right, whatever the left says",
           channel("u_t = 2*u_x", "{left: u = 7, right: u = 1 + t}", "1"), "max(1, 1 + t + (x - 1)/2)", 2,
           1e-14);
    agrees("an open side", channel("advection", "{right: outflow}", "exp(x)"), "exp(x - t)", 2, 1e-14);
    agrees("in a plane",
           "equation: u_t + u_x - 2*u_y = 0\ndomain: {x: [0, 1], y: [0, 1], t: [0, 1]}\nexact: translation\n"
           "boundary: {left: u = sin(y + t), top: u = sin(x + 1 + t)}\ninitial: sin(x + y)",
           "sin(x + y + t)", 1, 1e-14);

    struct opened o = solution(channel("advection", "periodic", "if(x < 0.3, 1, 0)"));
    bool kept = true;
    for (long shift = 0; shift < 30; shift++)
        for (long j = 0; j < 10; j++)
            kept &=
                u_at(&o, grid_coordinate(o.grid, VAR_X, (j + shift) % 10), 0.1 * (double)shift) == (j < 3);
    ok(kept, "a jump on a node moves from node to node, whatever the rounding");
}

static void test_systems(void)
{
    agrees("sound", channel("acoustics\nparameters: {K: 4}", "periodic", "{p: sin(2*pi*x), v: 0}"),
           "sin(2*pi*x)*cos(4*pi*t); -cos(2*pi*x)*sin(4*pi*t)/2", 1, 2e-14);
    agrees("sound between walls", channel("acoustics", "{left: v = 0, right: v = 0}", "{p: cos(pi*x), v: 0}"),
           "cos(pi*x)*cos(pi*t); sin(pi*x)*sin(pi*t)", 1, 2e-14);
    agrees("a piston", channel("acoustics", "{left: v = t^2, right: p = (t > 1)*(t - 1)^2}", "{p: 0, v: 0}"),
           "max(t - x, 0)^2; max(t - x, 0)^2", 0, 2e-14);
    agrees("a Riemann problem",
           channel("acoustics", "{left: outflow, right: outflow}", "{p: \"if(x < 0.515, 2, 0)\", v: 0}"),
           "(x - t < 0.515) + (x + t < 0.515); (x - t < 0.515) - (x + t < 0.515)", 0, 1e-14);
    agrees("a wave that stands still",
           channel("[a_t + b_x = 0, b_t + b_x = 0]", "periodic", "{a: 0, b: sin(2*pi*x)}"),
           "sin(2*pi*(x - t)) - sin(2*pi*x); sin(2*pi*(x - t))", 1, 2e-14);
    struct opened water = solution(
        channel("acoustics\nparameters: {K: 2.25e9, rho: 1000}", "periodic", "{p: sin(2*pi*x), v: 0}"));
    near(field_at(&water, 1, 0, 0, 0.25 / 1500), -1 / 1.5e6, 1e-20, "sound in water, in SI units");
}

static void test_refusals(void)
{
    refused(channel("advection\nparameters: {f: 1}", "periodic", "x"), "has a source");
    refused(channel("advection\nparameters: {c: t}", "periodic", "x"), "a coefficient that varies");
    refused(channel("burgers", "periodic", "x"), "is nonlinear");
    refused(channel("heat", "periodic", "x"), "has a term in u_xx");
    refused(channel("advection", "{left: outflow, right: u = 0}", "x"), "what flows in on the left");
    refused(channel("[a_t + b_x = 0, b_t - a_x = 0]", "periodic", "{a: x, b: 0}"), "complex speeds");
    refused(channel("[a_t + a_x + b_x = 0, b_t + b_x = 0]", "periodic", "{a: x, b: 0}"),
            "too few eigenvectors");
    refused(channel("[a_t + a_x = 0, b_t - b_x = 0]", "{left: b = 0}", "{a: x, b: 0}"), "cannot tell");
}

int main(void)
{
    start_solutions();
    test_one_wave();
    test_systems();
    test_refusals();
    return finish_solutions();
}
