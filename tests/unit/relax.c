/* Relaxation against plain loops and the theory of the model problem. */
#include "solve/relax.h"
#include "each_simd.h"
#include "systems.h"

enum { CELLS = 16 };

struct trial {
    struct problem problem;
    enum iteration_method method;
    double omega; /* 0 for none */
    double tolerance, scale;
    struct budget budget;

    const struct matrix *a;
    double *x, *b, *u; /* A x = b */
    struct solution solution;
    struct error error;
};

static struct trial model(enum iteration_method method, double omega)
{
    return (struct trial){
        {CELLS + 1, CELLS + 1, .entries = FIVE_POINTS}, method, omega, 1e-11, 1, .budget = DEFAULT_BUDGET};
}

static bool run(struct arena *arena, struct trial *t)
{
    uint64_t seed = 5;
    t->a = matrix_of(arena, &t->problem);
    size_t rows = matrix_rows(t->a);
    t->x = random_row(arena, &seed, rows);
    for (size_t row = 0; row < rows; row++)
        t->x[row] = (t->x[row] + 3) * t->scale;
    t->b = product_of(arena, t->a, t->x);
    t->u = NEW(arena, double, rows);
    struct domain domain = {t->a->ny > 1 ? 2 : 1, true, .axis = {{0, 1}, {0, 1}}};
    t->solution =
        (struct solution){.grid = grid_make(&domain, (long[]){t->a->nx - 1, t->a->ny - 1, 1}, NAN, 0)};
    struct study_case c = {.iteration = {t->method, t->omega != 0 ? expr_number(arena, t->omega) : NULL,
                                         .tolerance = t->tolerance}};
    return relax(arena, &c, t->a, t->b, t->u, &t->budget, &t->solution, &t->error);
}

static bool converges(struct arena *arena, struct trial *t)
{
    return run(arena, t) && t->solution.end == SOLUTION_COMPLETE &&
           distance(t->u, t->x, matrix_rows(t->a)) <= 1e-6 * t->scale;
}

/* One sweep as a textbook writes it. True if the stopping rule is met. */
static bool sweep_plainly(const struct trial *t, double *u, double *old)
{
    const struct matrix *a = t->a;
    memcpy(old, u, matrix_rows(a) * sizeof *u);
    const double *from = t->method == ITERATION_JACOBI ? old : u;
    double change = 0, size = 0;
    for (size_t row = 0; row < matrix_rows(a); row++) {
        double rest = t->b[row];
        for (size_t k = a->start[row] + 1; k < a->start[row + 1]; k++) /* the diagonal is first */
            rest -= a->value[k] * from[a->column[k]];
        u[row] += t->solution.omega * (rest / a->value[a->start[row]] - u[row]);
        change += pow(u[row] - old[row], 2);
        size += pow(old[row], 2);
    }
    return sqrt(change) <= t->tolerance * sqrt(size);
}

static void check_against_plain_loops(struct arena *arena, struct trial t, const char *name)
{
    t.tolerance = 1e-4;
    if (!run(arena, &t) || !t.solution.history_sweep) {
        ok(false, "%s runs", name);
        return;
    }
    size_t rows = matrix_rows(t.a);
    double *u = NEW(arena, double, rows), *old = NEW(arena, double, rows), squares = 0;
    for (size_t row = 0; row < rows; row++)
        u[row] = t.a->start[row + 1] == t.a->start[row] + 1 ? t.b[row] : 0;
    long sweeps = 1;
    while (!sweep_plainly(&t, u, old))
        sweeps++;
    ok(t.solution.iterations == sweeps && distance(t.u, u, rows) < 1e-12, "%s: the sweeps of a plain loop",
       name);
    for (size_t row = 0; row < rows; row++)
        squares += solution_weight(&t.solution, row) * pow(u[row] - t.x[row], 2);
    near(t.solution.iteration_error, sqrt(squares), 1e-12,
         "the iteration error is the distance from the solution");
    size_t last = t.solution.history_count - 1;
    ok(t.solution.history_sweep[last] == (double)sweeps && t.solution.history_change[last] <= t.tolerance &&
           t.solution.history_change[last - 1] > t.tolerance,
       "the history ends where the tolerance is met");
}

static double young(double rho)
{
    return 2 / (1 + sqrt(1 - rho * rho));
}

static void check_theory(struct arena *arena)
{
    double rho = cos(M_PI / CELLS), line_rho = rho / (2 - rho), half = tan(M_PI / CELLS / 2);
    const struct {
        enum iteration_method method;
        double omega, contraction, within; /* at the best omega the rate is only approached, as k rate^k */
    } wanted[] = {{ITERATION_JACOBI, 1, rho, 1e-6},
                  {ITERATION_GAUSS_SEIDEL, 1, rho * rho, 1e-6},
                  {ITERATION_SOR, young(rho), young(rho) - 1, 0.03},
                  {ITERATION_LINE_SOR, young(line_rho), young(line_rho) - 1, 0.03},
                  {ITERATION_ADI, 1, pow((1 - half) / (1 + half), 2), 0.01}};
    for (size_t k = 0; k < COUNT(wanted); k++) {
        struct trial t = model(wanted[k].method, 0);
        ok(converges(arena, &t), "%s converges", iteration_names[t.method]);
        near(t.solution.omega, wanted[k].omega, 1e-6, "with the best omega");
        near(t.solution.contraction, wanted[k].contraction, wanted[k].within, "at the rate of the theory");
    }
}

static void check_other_problems(struct arena *arena)
{
    static const struct problem problems[] = {
        {40, 1, .entries = {{0, 0, -2}, {-1, 0, 1}, {1, 0, 1}}},
        {13, 9, .entries = NINE_POINTS, {{PERIODIC, PERIODIC}, {GIVEN_NODE, MIRROR_NODE}}},
        {9, 14, .entries = FIVE_POINTS, {{ODD_CELL, EVEN_CELL}, {PERIODIC, PERIODIC}}, 0.1},
        {12, 12, .entries = {{0, 0, -202}, {-1, 0, 1}, {1, 0, 1}, {0, -1, 100}, {0, 1, 100}}},
        {20, 20, .entries = {{0, 0, -4}, {-1, 0, 1.9}, {1, 0, 0.1}, {0, -1, 0.5}, {0, 1, 1.5}}}};
    for (enum iteration_method method = ITERATION_JACOBI; method < ITERATION_METHOD_COUNT; method++) {
        bool all = true;
        for (size_t k = 0; k < COUNT(problems); k++) {
            struct trial t = model(method, 0);
            t.problem = problems[k];
            t.scale = k % 2 ? 1e-200 : 1e200;
            all &= converges(arena, &t);
        }
        ok(all, "%s on other stencils, sides and scales", iteration_names[method]);
    }
    struct trial t = model(ITERATION_SOR, 0);
    t.problem =
        (struct problem){20, 20, .entries = {{0, 0, -4}, {-1, 0, 5}, {1, 0, -3}, {0, -1, 1}, {0, 1, 1}}};
    ok(converges(arena, &t) && t.solution.omega < 1, "sor under-relaxes where convection dominates");
}

static void check_failure(struct arena *arena, struct trial t, const char *words, const char *name)
{
    bool ended = run(arena, &t);
    contains(!ended                              ? t.error.text
             : t.solution.end == SOLUTION_FAILED ? t.solution.message
                                                 : "converged",
             words, name);
}

static void check_failures(struct arena *arena)
{
    check_failure(arena, model(ITERATION_SOR, 2.2), "grows by a factor of 1.2", "omega above 2 diverges");
    check_failure(arena, model(ITERATION_SOR, 2.01), "grows", "slow growth is stopped too");
    check_failure(arena, model(ITERATION_SOR, 2), "stopped falling",
                  "omega = 2 neither converges nor diverges");
    check_failure(arena, model(ITERATION_SOR, -1), "omega is not a positive", "a negative omega is refused");
    struct trial t = model(ITERATION_SOR, 1.9);
    t.tolerance = 1e-30;
    check_failure(arena, t, "round-off", "a tolerance that cannot be met");
    t.budget.work = 1e4;
    check_failure(arena, t, "--max-work", "the limit on work");
    atomic_bool stop = true;
    t.budget.stop = &stop;
    check_failure(arena, t, "interrupted", "an interruption");
    t = model(ITERATION_JACOBI, 0);
    t.problem = (struct problem){9, 9, .entries = FIVE_POINTS, {{PERIODIC, PERIODIC}, {PERIODIC, PERIODIC}}};
    check_failure(arena, t, "singular", "a singular system");
    t.problem = (struct problem){10, 1, .entries = {{-1, 0, -1}, {1, 0, 1}}};
    check_failure(arena, t, "own point", "a zero diagonal");
}

static void checks(struct arena *arena)
{
    check_against_plain_loops(arena, model(ITERATION_JACOBI, 0.8), "damped jacobi");
    check_against_plain_loops(arena, model(ITERATION_GAUSS_SEIDEL, 0), "gauss-seidel");
    struct trial t = model(ITERATION_SOR, 1.4);
    t.problem = (struct problem){14, 11, .entries = NINE_POINTS, {{PERIODIC, PERIODIC}}, 0.01};
    check_against_plain_loops(arena, t, "sor on nine varying points");
    check_theory(arena);
    check_other_problems(arena);
    check_failures(arena);
}

int main(void)
{
    on_each_simd(checks);
    return tap_done();
}
