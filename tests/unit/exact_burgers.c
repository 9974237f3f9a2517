/* characteristics and cole-hopf, against closed forms and against mpmath. */
#include "solutions.h"

static const char *flow(const char *exact, const char *equation, const char *boundary, const char *initial)
{
    return arena_printf(
        arena, "equation: %s\ndomain: {x: [-1, 1], t: [0, 0.53]}\nboundary: %s\ninitial: %s\nexact: %s",
        equation, boundary, initial, exact);
}

static const char *inviscid(const char *boundary, const char *initial)
{
    return flow("characteristics", "burgers", boundary, initial);
}

static const char *viscous(const char *mu, const char *boundary, const char *initial)
{
    return flow("cole-hopf", arena_printf(arena, "burgers\nparameters: {mu: %s}", mu), boundary, initial);
}

static const char WALLS[] = "{left: u = 0, right: u = 0}", FREE[] = "{left: outflow, right: outflow}";

static void test_smooth(void)
{
    struct opened o = solution("equation: burgers\ndomain: {x: [0, 2*pi], t: [0, 1.9]}\nboundary: periodic\n"
                               "initial: 1 + sin(x)/2\nexact: characteristics");
    near(u_at(&o, 5, 1.9), 1.2316844833225829, 1e-13, "just before breaking, against mpmath");
    ok(isnan(u_at(&o, 5, 2.1)), "after breaking there is no value");
    agrees("a spreading ramp", inviscid(FREE, "x"), "x/(1 + t)", 2, 1e-14);
    agrees("a steepening ramp, fed from both ends",
           inviscid("{left: u = 1/(1 - t), right: u = -1/(1 - t)}", "-x"), "-x/(1 - t)", 1, 1e-13);
    agrees("kinks", flow("characteristics", "u_t + u*u_x = 0", FREE, "max(0, min(1, 0.5 - x))"),
           "max(0, min(1, (0.5 - x)/(1 - t)))", 1, 1e-14);
}

static void test_jumps(void)
{
    agrees("a shock", inviscid("{left: u = 2, right: u = -1}", "if(x < 0, 2, -1)"), "if(x < t/2, 2, -1)", 2,
           1e-14);
    agrees("a shock, averaged", inviscid("{left: u = 1, right: u = 0}\ngrid: averages", "if(x < 0, 1, 0)"),
           "if(x < t/2, 1, 0)", 1, 1e-13);
    agrees("a fan through 0", inviscid(FREE, "if(x < 0, -1, 1.5)"), "max(-1, min(1.5, x/t))", 2, 1e-14);
    agrees("a shock that enters", inviscid("{left: u = 3, right: outflow}", "0"), "if(x + 1 < 1.5*t, 3, 0)",
           0, 1e-14);
    agrees("a shock that leaves", inviscid("{left: u = 2, right: u = 0}", "if(x < 0.7, 2, 0)"),
           "if(x < 0.7 + t, 2, 0)", 0, 1e-14);
    agrees("inflow through a closure",
           inviscid("{left: 'u[n+1,j] = u[n+1,j+1]'}\nscheme: lax", "if(x < 0, 2, -1)"), "if(x < t/2, 2, -1)",
           0, 1e-14);
    agrees("a sawtooth", inviscid("periodic\ngrid: centres", "x"), "x/(1 + t)", 0, 1e-14);
    agrees("a fan that overtakes a shock", inviscid("periodic", "if(abs(x + 0.45) < 0.05, 2, 0)"),
           "if(x < -0.5, 0, if(x < if(t < 0.1, t - 0.4, sqrt(0.4*t) - 0.5), min(2, (x + 0.5)/t), 0))", 0,
           1e-14);
    agrees("a traffic light", flow("characteristics", "q_t + (q*(1 - q))_x = 0", FREE, "if(x < 0, 1, 0)"),
           "max(0, min(1, (1 - x/t)/2))", 1, 1e-14);
}

/* The values from mpmath sum the series of Bessel functions with 160 digits. */
static void test_viscous(void)
{
    struct opened thin = solution(viscous("0.01/pi", WALLS, "-sin(pi*x)"));
    double peak = 1.6037 / M_PI, h = 1e-7;
    near(u_at(&thin, h, peak) / h, -152.00516, 5e-6, "the steepest slope of the thin front");
    near(u_at(&thin, 0.002, peak), -0.29468778982694145, 1e-13, "inside the front");
    near(u_at(&thin, 0.7, peak), -0.35790258330145636, 1e-14, "away from it");
    struct opened thinner = solution(viscous("0.001", "periodic", "-sin(pi*x)"));
    near(u_at(&thinner, 0.002, 0.5), -0.75567707485189904, 1e-12, "mu = 0.001");
    near(u_at(&thinner, 0.3, 1e-14), -sin(0.3 * M_PI), 1e-13, "just after the start");
    struct opened thick = solution(viscous("0.5", "periodic", "-sin(pi*x)"));
    near(u_at(&thick, 0.7, 0.3), -0.17484092869963396, 1e-14, "mu = 0.5");

    agrees("periodic, with a mean", viscous("0.1", "periodic", "4 + 0.2*pi*sin(pi*x)/(2 + cos(pi*x))"),
           "4 + 0.2*pi*sin(pi*(x - 4*t))/(2*exp(0.1*pi^2*t) + cos(pi*(x - 4*t)))", 2, 1e-13);
    agrees("a travelling front", viscous("0.01", "{left: u = 1, right: u_x = 0}", "(1 - tanh(x/0.04))/2"),
           "(1 - tanh((x - t/2)/0.04))/2", 2, 1e-13);
    agrees("a step", viscous("0.05", "{}", "if(x < 0, 1, 0)"),
           "1/(1 + exp((x - t/2)/0.1)*erfc(-x/sqrt(0.2*t))/erfc((x - t)/sqrt(0.2*t)))", 1, 1e-14);
    agrees("a fan at mu = 1e-7 is all but inviscid", viscous("1e-7", FREE, "if(x < 0, -1, 1)"),
           "max(-1, min(1, x/t))", 0, 1e-4);
}

static void test_refusals(void)
{
    refused(inviscid("periodic", "sin(pi*x)"), "breaks at t = 0.31831,");
    refused(inviscid("{left: 'u[n+1,j] = 2'}\nscheme: lax", "1"), "misses the condition on the left");
    refused(inviscid("periodic", "sin(pi*x)/(0.53*pi)"), "breaks at t = 0.53,");
    refused(inviscid("{left: u = 1 + t}", "1"), "misses the condition on the left");
    refused(inviscid("{left: u = 1, right: u = -3*t}", "1"), "misses the condition on the right");
    refused(flow("characteristics", "burgers\nparameters: {mu: 1}", "periodic", "1"),
            "use `exact: cole-hopf`");
    refused(flow("characteristics", "burgers\nparameters: {f: 1}", "periodic", "1"), "has a source");
    refused(flow("characteristics", "u_t + (u^3)_x = 0", "periodic", "1"), "nonlinear in another way");
    refused(flow("characteristics", "advection", "periodic", "1"), "use `exact: translation`");
    refused(flow("cole-hopf", "burgers", "periodic", "1"), "use `exact: characteristics`");
    refused(viscous("0.1", "{left: u = 1, right: u = 0}", "(1 - x)/2"), "misses the condition on the left");
    refused(viscous("0.1", "{left: u_x = 0}", "-tanh(5*x)"), "misses the condition on the left");
    refused(viscous("1e-14", "periodic", "sin(pi*x)"), "loses its digits");
}

int main(void)
{
    start_solutions();
    test_smooth();
    test_jumps();
    test_viscous();
    test_refusals();
    return finish_solutions();
}
