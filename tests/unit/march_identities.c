/* Identities that need no oracle, on seeded random stencils: explicit and implicit, with two levels or three.
 */
#include "marching.h"

enum { TRIALS = 24, CELLS = 12, STEPS = 300 };

static const double ROUND_OFF = 1e-11;

/* u[n+1,j] + implicit = known. The sizes of all weights add up to less than 1, so nothing grows. */
struct stencil {
    const char *implicit, *known;
};

static const char *random_terms(struct arena *arena, uint64_t *seed, const char *level, double size)
{
    const char *text = "0";
    for (int offset = -2; offset <= 2; offset++)
        if (random_next(seed) < 0.6)
            text = arena_printf(arena, "%s + (%.4f)*u[%s,j+(%d)]", text, size * (2 * random_next(seed) - 1),
                                level, offset);
    return text;
}

static struct stencil random_stencil(struct arena *arena, uint64_t *seed)
{
    struct stencil stencil = {
        "0", arena_printf(arena, "0.99*u[n,j-1] + %s", random_terms(arena, seed, "n", 6e-4))};
    if (random_next(seed) < 0.5)
        stencil.implicit = random_terms(arena, seed, "n+1", 6e-4);
    if (random_next(seed) < 0.5)
        stencil.known = arena_printf(arena, "%s + %s", stencil.known, random_terms(arena, seed, "n-1", 6e-4));
    return stencil;
}

static const double *march(struct arena *arena, const char *scheme, const char *boundary, const char *data)
{
    return solved(arena, arena_printf(arena,
                                      "equation: advection\ndomain: {x: [0, 1], t: [0, 1]}\nboundary: %s\n"
                                      "exact: %s\nscheme: %s\nrefine: {cells: [%d], steps: [%d]}\n",
                                      boundary, data, scheme, CELLS, STEPS))
        .value[0];
}

static const char *plainly(struct arena *arena, struct stencil s)
{
    return arena_printf(arena, "u[n+1,j] + %s = %s", s.implicit, s.known);
}

#define F "exp(sin(2*pi*x + t))"
#define G "cos(4*pi*x - 3*t)"

static double rearranged(struct arena *arena, struct stencil s, const char *boundary)
{
    const char *const forms[] = {
        arena_printf(arena, "(%s - u[n+1,j])/dt = (%s)/dt", s.known, s.implicit),
        arena_printf(arena, "0 = (2 + x*t)*(u[n+1,j]/2 + %s - (%s) + u[n+1,j]/2)", s.implicit, s.known),
        arena_printf(arena, "\n  - w[j] = %s\n  - u[n+1,j] = w[j] - (%s)", s.known, s.implicit),
        arena_printf(arena, "sinh(u[n+1,j] + %s) = sinh(%s)", s.implicit, s.known)};
    const double *plain = march(arena, plainly(arena, s), boundary, F);
    double worst = 0;
    for (size_t k = 0; k < COUNT(forms); k++)
        worst = larger(worst, distance(plain, march(arena, forms[k], boundary, F), CELLS));
    return worst;
}

static double shifted(struct arena *arena, const char *scheme, int by)
{
    const double *u = march(arena, scheme, "periodic", F);
    const double *v =
        march(arena, scheme, "periodic", arena_printf(arena, "exp(sin(2*pi*(x + %d/%d) + t))", by, CELLS));
    size_t rest = (size_t)(CELLS - by);
    return larger(distance(u + by, v, rest), distance(u, v + rest, (size_t)by));
}

static double combined(struct arena *arena, const char *scheme, const char *boundary)
{
    const double *u = march(arena, scheme, boundary, F), *v = march(arena, scheme, boundary, G);
    double wanted[CELLS];
    for (int j = 0; j < CELLS; j++)
        wanted[j] = 2 * u[j] - 3 * v[j];
    return distance(march(arena, scheme, boundary, "2*" F " - 3*" G), wanted, CELLS);
}

int main(void)
{
    static const char *const boundaries[] = {"periodic", "{right: outflow}", "{right: u_x + u = 0}",
                                             "{right: 'u[n+1,j] = u[n,j-1]'}"};
    uint64_t seed = 2026;
    double rearranging = 0, shifting = 0, combining = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        struct arena *arena = arena_create();
        struct stencil stencil = random_stencil(arena, &seed);
        const char *boundary = boundaries[trial % COUNT(boundaries)];
        rearranging = larger(rearranging, rearranged(arena, stencil, boundary));
        shifting = larger(shifting, shifted(arena, plainly(arena, stencil), 1 + (int)trial % (CELLS - 1)));
        combining = larger(combining, combined(arena, plainly(arena, stencil), boundary));
        arena_destroy(arena);
    }
    near(rearranging, 0, ROUND_OFF, "a rearranged equation gives the same values");
    near(shifting, 0, ROUND_OFF, "shifting periodic data shifts the result");
    near(combining, 0, ROUND_OFF, "a linear scheme is linear");

    struct arena *arena = arena_create();
    near(shifted(arena, "weno5", 5), 0, ROUND_OFF, "the shift holds for a nonlinear scheme with stages");
    ok(combined(arena, "weno5", "periodic") > 1e-3, "and that scheme is not linear");
    arena_destroy(arena);
    return tap_done();
}
