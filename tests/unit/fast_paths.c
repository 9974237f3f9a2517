/* Each fast path of marching against extended precision, which walks the scheme's text point by point. */
#include "marching.h"

#define LINE "domain: {x: [0, 1], t: [0, 0.1]}\nrefine: {cells: [90], steps: [70]}\n"
#define PLANE "domain: {x: [0, 1], y: [0, 2], t: [0, 0.01]}\nrefine: {cells: [[21, 12]], steps: [20]}\n"
#define FORCED "parameters: {alpha: 0.03, f: manufactured}\nequation: heat\n"
#define WAVE "boundary: periodic\nexact: sin(2*pi*(x - t))\nequation: advection\n" LINE

#define SOUND "equation: acoustics\nboundary: periodic\nexact: {p: sin(2*pi*x), v: cos(4*pi*x) + t}\n" LINE
#define CENTRED                                                                                              \
    "scheme:\n  space:\n  - p_t[j] = (v[j-1] - v[j+1])/(2*dx)\n  - v_t[j] = (p[j-1] - p[j+1])/(2*dx)\n"

static const struct {
    const char *name, *yaml;
} cases[] = {
    {"a source that is one product", FORCED LINE "scheme: ftcs\nexact: exp(-t)*sin(3*x)"},
    {"a sum of products", FORCED LINE "scheme: ftcs\nexact: (t - x^2)*(cos(x) - t^2)/(1 + t)"},
    {"a quotient that is no product", FORCED LINE "scheme: ftcs\nexact: 1/(1 + x + t)"},
    {"a steady source", FORCED LINE "scheme: dufort-frankel\nexact: exp(x)"},
    {"a source on averages", FORCED LINE "grid: averages\nscheme: ftcs\nexact: cos(t)*exp(x)"},
    {"a travelling source", FORCED LINE "scheme: ftcs\nexact: sin(3*x - 2*t)"},
    {"four stages on a ring", WAVE "scheme:\n  space: u_t[j] = -c*(u[j+1] - u[j-1])/(2*dx)\n  time: rk4"},
    {"stages with a source",
     WAVE "scheme:\n  space: u_t[j] = -c*(u[j] - u[j-1])/dx + sin(x)\n  time: ssprk3"},
    {"helpers of helpers", WAVE "scheme: weno5"},
    {"a system", "equation: acoustics\nscheme: lax-wendroff\nexact: {p: sin(x - t), v: sin(x - t)}\n" LINE},
    {"a system on a ring", SOUND "scheme: lax-wendroff"},
    {"a system whose second field reads the new first",
     SOUND "scheme:\n- v[n+1,j] = v[n,j] - dt/dx*(p[n,j+1] - p[n,j])\n- p[n+1,j] = p[n,j] - dt/dx*(v[n+1,j] "
           "- v[n+1,j-1])"},
    {"a system with stages", SOUND CENTRED "  time: rk4"},
    {"a system with four levels", SOUND CENTRED "  time: ab3"},
    {"three fields, of which one is set to zero",
     "equation: [a_t + b_x = 0, b_t + a_x = w, w_t = 0]\nboundary: periodic\nexact: {a: sin(2*pi*x), b: x*(1 "
     "- x), w: 1}\n" LINE "scheme:\n- a[n+1,j] = a[n-1,j] - dt/dx*(b[n,j+1] - b[n,j-1])\n"
     "- b[n+1,j] = b[n,j] - dt/dx*(a[n,j+2] - a[n,j])/2 + dt*w[n,j]\n- w[n+1,j] = 0"},
    {"a plane with a source", FORCED PLANE "scheme: ftcs\nexact: exp(x)*cos(y) + y^2 + t"},
    {"a plane with a closure and a Neumann side",
     "equation: heat\nscheme: ftcs\nexact: exp(-2*t)*cos(x)*cos(y)\n" PLANE
     "boundary:\n  left: u[n+1,i,j] = u[n+1,i+1,j]\n  bottom: u_y = 0"},
};

int main(void)
{
    for (size_t k = 0; k < COUNT(cases); k++) {
        struct arena *arena = arena_create();
        const struct study_case *c = case_from(arena, cases[k].yaml);
        struct solution fast = solved_with(arena, c, (struct solve_options){0});
        struct solution plain = solved_with(arena, c, (struct solve_options){.extended = true});
        for (size_t f = 0; f < c->equation.field_count; f++)
            near(distance(fast.value[f], plain.value[f], fast.count), 0, 1e-13, cases[k].name);
        arena_destroy(arena);
    }
    return tap_done();
}
