/* conserves, bounded and tvd, on schemes for which theory gives the answer. */
#include "marching.h"

#define SQUARE                                                                                               \
    "equation: advection\ndomain: {x: [0, 1], t: [0, 1]}\ninitial: if(abs(x - 0.5) < 0.21, 1, 0)\n"          \
    "exact: translation\nrefine: {cells: [40], dt: 0.5*dx}\n"
#define RING SQUARE "boundary: periodic\n"
#define SHOCK                                                                                                \
    "equation: burgers\ndomain: {x: [0, 1], t: [0, 0.8]}\ngrid: averages\ninitial: if(x < 0.25, 2, 0.5)\n"   \
    "boundary: {left: u = 2, right: outflow}\nexact: characteristics\nrefine: {cells: [40], dt: 0.2*dx}\n"
#define TRIANGLE                                                                                             \
    "equation: heat\ndomain: {x: [0, 1], t: [0, 0.04]}\nboundary: {left: u = 0, right: u = 0}\n"             \
    "initial: 1 - abs(2*x - 1)\nexact: fourier-series\nscheme: ftcs\n"
#define INFLOW                                                                                               \
    "equation: advection\ndomain: {x: [0, 1], t: [0, 1]}\nexact: (t - x)*sin(9*(x - t))\n"                   \
    "boundary: {right: outflow}\nrefine: {cells: [40], dt: 0.5*dx}\n"
#define LAYER                                                                                                \
    "equation: u_x = 0.01*u_xx\ndomain: {x: [0, 1]}\nexact: exp(100*(x - 1))\nrefine: {cells: [20]}\n"

/* The answers for conserves, bounded and tvd: y, n, or - where theory leaves it open. */
static const struct {
    const char *name, *answers, *text;
} cases[] = {
    {"upwind", "yyy", RING "scheme: upwind\n"},
    {"Lax-Wendroff at a jump", "ynn", RING "scheme: lax-wendroff\n"},
    {"a limiter at a jump", "yyy", RING "scheme: superbee\n"},
    {"three levels", "ynn", RING "scheme: leapfrog\n"},
    {"stages", "y-n", RING "scheme: weno5\n"},
    {"a leak of 1e-9 a step", "nyy", RING "scheme: u[n+1,j] = (u[n,j] + u[n,j-1])/2*(1 - 1e-9)\n"},
    {"a pulse that leaves", "yyy", SQUARE "boundary: {left: u = 0, right: outflow}\nscheme: mc\n"},
    {"data that come in", "yyy", INFLOW "scheme: upwind\n"},
    {"a shock that leaves", "yyy", SHOCK "scheme: godunov\n"},
    {"a predictor", "ynn", SHOCK "scheme: maccormack\n"},
    {"Burgers in its other form", "nyy",
     SHOCK "scheme: u[n+1,j] = u[n,j] - dt/dx*u[n,j]*(u[n,j] - u[n,j-1])\n"},
    {"FTCS at r = 1/2", "yyy", TRIANGLE "refine: {cells: [10], dt: dx^2/2}\n"},
    {"FTCS at r = 1", "ynn", TRIANGLE "refine: {cells: [10], dt: dx^2}\n"},
    {"a source", "y--",
     "equation: heat\nparameters: {f: manufactured}\ndomain: {x: [0, 1], t: [0, 1]}\n"
     "exact: sin(3*t + x)\nscheme: crank-nicolson\nrefine: {cells: [20], steps: cells}\n"},
    {"ADI, insulated", "yy-",
     "equation: heat\ndomain: {x: [0, 1], y: [0, 1], t: [0, 0.1]}\n"
     "boundary: {left: u_x = 0, right: u_x = 0, bottom: u_y = 0, top: u_y = 0}\n"
     "exact: 1 + exp(-2*pi^2*t)*cos(pi*x)*cos(pi*y)\nscheme: adi\nrefine: {cells: [12], dt: dx^2}\n"},
    {"a steady layer, upwind", "yyy",
     LAYER "scheme: (u[j] - u[j-1])/dx = 0.01*(u[j+1] - 2*u[j] + u[j-1])/dx^2\n"},
    {"a steady layer, centred", "ynn",
     LAYER "scheme: (u[j+1] - u[j-1])/(2*dx) = 0.01*(u[j+1] - 2*u[j] + u[j-1])/dx^2\n"},
};

static struct solution watched(struct arena *arena, const char *yaml)
{
    return solved_with(arena, case_from(arena, yaml), (struct solve_options){.watch = true});
}

int main(void)
{
    struct arena *arena = arena_create();
    for (size_t k = 0; k < COUNT(cases); k++) {
        struct solution s = watched(arena, cases[k].text);
        const enum answer holds[] = {s.conserves.holds, s.bounded.holds, s.tvd.holds};
        char answers[] = "---";
        for (size_t p = 0; p < COUNT(holds); p++)
            if (cases[k].answers[p] != '-')
                answers[p] = "?ny"[holds[p]];
        same_text(answers, cases[k].answers, cases[k].name);
    }

    /* The classic table: the values at t = 0.03 reach 1.2, and those at 0.04 reach 2.6. */
    struct solution s = watched(arena, TRIANGLE "refine: {cells: [10], dt: dx^2}\n");
    near(s.bounded.t, 0.03, 1e-12, "the time at which the bounds break");
    near(s.bounded.worst, 1.6, 1e-12, "and by how much");
    arena_destroy(arena);
    return tap_done();
}
