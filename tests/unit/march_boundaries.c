/* A scheme and its boundary rules are exact for polynomials of a low degree. So each case here, whose data
 * change in time, must be solved to round-off: in both precisions, and with few cells and steps or many. */
#include "marching.h"

#define HEAT "equation: heat\ndomain: {x: [1, 2], t: [1, 1.1]}\nexact: x^2 + 2*t\n"
#define RAMP "equation: heat\nparameters: {f: x}\ndomain: {x: [1, 2], t: [1, 1.1]}\nexact: x*t\n"
#define PLATE "equation: heat\ndomain: {x: [1, 2], y: [0, 3], t: [1, 1.1]}\nexact: x^2 + x*y + 2*y^2 + 6*t\n"
#define STEADY "equation: laplace\ndomain: {x: [1, 2], y: [0, 3]}\nexact: x^2 + x*y - y^2\n"
#define ADVECTION "equation: advection\ndomain: {x: [1, 2], t: [1, 1.5]}\n"
#define SOUND "equation: acoustics\ndomain: {x: [1, 2], t: [1, 1.5]}\nexact: {p: x - 2*t, v: 2*x - t}\n"
#define ROBIN "boundary:\n  left: u_x = 2\n  right: u_x + t*u = 4 + t*(4 + 2*t)\n"
#define CLOSURES                                                                                             \
    "boundary:\n  left: u[n+1,j] = u[n+1,j+1] - dx*(2*x + dx)\n"                                             \
    "  right: 3*u[n+1,j] - 4*u[n+1,j-1] + u[n+1,j-2] = 8*dx\n"
#define CORNERS "boundary:\n  left: u_x = 2 + y\n  right: u_x = 4 + y\n  bottom: u_y = x\n"
#define LINES(space, time) "scheme:\n  space: " space "\n  time: " time "\n"
#define CENTRED "u_t[j] = (u[j+1] - 2*u[j] + u[j-1])/dx^2"
#define WIDE "u_t[j] = (16*(u[j+1] + u[j-1]) - 30*u[j] - u[j+2] - u[j-2])/(12*dx^2)"

static const struct {
    const char *name, *text;
} cases[] = {
    {"Dirichlet, three levels", HEAT "scheme: dufort-frankel\n"},
    {"Neumann and Robin, explicit", HEAT ROBIN "scheme: ftcs\n"},
    {"Neumann and Robin, implicit", HEAT ROBIN "scheme: crank-nicolson\n"},
    {"Neumann and Robin, stages", HEAT ROBIN LINES(CENTRED, "rk4")},
    {"Neumann and Robin, a wide stencil", HEAT ROBIN LINES(WIDE, "bdf2")},
    {"closures, explicit", HEAT CLOSURES "scheme: ftcs\n"},
    {"closures, implicit", HEAT CLOSURES "scheme: btcs\n"},
    {"closures, stages", HEAT CLOSURES LINES(CENTRED, "ssprk3")},
    {"a wide stencil past Dirichlet nodes", HEAT LINES(WIDE, "euler")},
    {"a wide stencil on averages", HEAT "grid: averages\n" LINES(WIDE, "crank-nicolson")},
    {"Dirichlet and Robin on centres",
     RAMP "grid: centres\nboundary: {right: u_x + 3*u = 7*t}\nscheme: ftcs\n"},
    {"Robin and Dirichlet on averages",
     RAMP "grid: averages\nboundary: {left: u_x - 2*u = -t}\nscheme: btcs\n"},
    {"Neumann, a wide stencil on centres", RAMP
     "grid: centres\nboundary: {left: u_x = t, right: u_x = t}\n" LINES(WIDE " + f[j]", "backward-euler")},
    {"Neumann corners, explicit", PLATE CORNERS "scheme: ftcs\n"},
    {"Neumann corners, ADI", PLATE CORNERS "scheme: adi\n"},
    {"Neumann corners, implicit", PLATE CORNERS "scheme: crank-nicolson\n"},
    {"Neumann corners, steady", STEADY CORNERS "scheme: five-point\n"},
    {"periodic in one axis", "equation: heat\ndomain: {x: [0, 1], y: [0, 1], t: [0, 0.1]}\nexact: y^2 + 2*t\n"
                             "boundary: {left: periodic, right: periodic, top: u_y = 2}\nscheme: adi\n"},
    {"outflow", ADVECTION "exact: x - t\nboundary: {right: outflow}\nscheme: lax-wendroff\n"},
    {"outflow, a wide stencil", ADVECTION "exact: (x - t)^2\nboundary: {right: outflow}\nscheme: fromm\n"},
    {"the box scheme", ADVECTION "exact: (x - t)^2\nboundary: {right: outflow}\n"
                                 "scheme: (1 - nu)*(u[n+1,j] - u[n,j+1]) = (1 + nu)*(u[n,j] - u[n+1,j+1])\n"},
    {"a closure that steps in time",
     ADVECTION "exact: x - t\nboundary:\n"
               "  right: u[n+1,j] = u[n,j] - nu*(u[n,j] - u[n,j-1])\nscheme: leapfrog\n"},
    {"a system with outflow",
     SOUND "boundary: {left: {v: outflow}, right: {p: outflow}}\nscheme: lax-wendroff\n"},
    {"an implicit system", SOUND "boundary: {left: {v: outflow}, right: {p: outflow}}\nscheme:\n"
                                 "  - p[n+1,j] + dt/(2*dx)*(v[n+1,j+1] - v[n+1,j-1]) = p[n,j]\n"
                                 "  - v[n+1,j] + dt/(2*dx)*(p[n+1,j+1] - p[n+1,j-1]) = v[n,j]\n"},
    {"closures that couple the fields",
     SOUND "boundary:\n  right:\n    p: p[n+1,j] - v[n+1,j] = -x - (t + dt)\n"
           "    v: p[n+1,j] + v[n+1,j] = p[n+1,j-1] + v[n+1,j-1] + 3*dx\nscheme: upwind\n"},
    {"a nonlinear closure", HEAT "boundary:\n  right: u[n+1,j]^2 = (4 + 2*(t + dt))^2\nscheme: ftcs\n"},
    {"a zero on the diagonal",
     "equation: u_xx + 2*u/dx^2 = f\nparameters: {f: manufactured}\ndomain: {x: [1, 2]}\n"
     "exact: x^2\nscheme: (u[j+1] + u[j-1])/dx^2 + (2/dx^2 - 2/dx^2)*u[j] = f[j]\n"},
};

int main(void)
{
    static const char *const sizes[][2] = {{"cells: [5]", ", steps: [9]"}, {"cells: [9]", ", steps: [400]"}};
    struct arena *arena = arena_create();
    for (size_t k = 0; k < COUNT(cases); k++) {
        double worst = 0;
        for (size_t size = 0; size < COUNT(sizes); size++) {
            const char *steps = strstr(cases[k].text, " t: [") ? sizes[size][1] : "";
            const struct study_case *c = case_from(
                arena, arena_printf(arena, "%srefine: {%s%s}\n", cases[k].text, sizes[size][0], steps));
            for (int extended = 0; extended < 2; extended++) {
                struct solution s = solved_with(arena, c, (struct solve_options){.extended = extended});
                worst = larger(worst, error_of_solution(arena, c, &s) / s.round_off);
            }
        }
        near(worst, 0, 1, cases[k].name);
    }
    arena_destroy(arena);
    return tap_done();
}
