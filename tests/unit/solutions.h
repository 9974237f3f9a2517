/* Library solutions from YAML text, for their unit tests. */
#ifndef PDECHECK_TESTS_SOLUTIONS_H
#define PDECHECK_TESTS_SOLUTIONS_H

#include <gsl/gsl_errno.h>
#include <stdlib.h>

#include "base/number.h"
#include "exact/exact.h"
#include "input/load.h"
#include "tap.h"

static struct arena *arena;

static inline void start_solutions(void)
{
    gsl_set_error_handler_off();
    arena = arena_create();
}

static inline int finish_solutions(void)
{
    arena_destroy(arena);
    return tap_done();
}

struct opened {
    struct exact *exact; /* NULL after an error */
    const struct study_case *c;
    const struct grid *grid; /* of 10 cells */
    struct error error;
};

/* `yaml` is a case but for `refine`; it needs no scheme. */
static inline struct opened try_solution(const char *yaml)
{
    struct opened o = {0};
    struct case_list cases;
    const char *text = arena_printf(arena, "%s\nrefine:\n  cells: [10, 20]\n", yaml);
    if (strstr(text, " t: ["))
        text = arena_printf(arena, "%s  steps: cells\n", text);
    struct load_options options = {.solver_supplied = !strstr(text, "scheme:")};
    if (!load_text(arena, "test.yaml", text, strlen(text), &options, &cases, &o.error))
        return o;
    o.c = cases.items[0];
    o.grid = &o.c->refine.levels[0];
    o.exact = exact_open(arena, o.c, o.grid, &o.error);
    return o;
}

/* Ends the test if it is refused. */
static inline struct opened solution(const char *yaml)
{
    struct opened o = try_solution(yaml);
    if (!o.exact) {
        fprintf(stderr, "%s\n", o.error.text);
        exit(1);
    }
    return o;
}

static inline double field_at(const struct opened *o, int field, double x, double y, double t)
{
    double value;
    exact_at_points(o->exact, field, t, 1, (const double *[SPACE_AXES]){&x, &y}, &value);
    return value;
}

static inline double u_at(const struct opened *o, double x, double t)
{
    return field_at(o, 0, x, 0, t);
}

/* Hold each field against `formulas`, separated by semicolons, on the grid and `ghosts` points round it, at
 * the end time and soon after the start. */
static inline void agrees(const char *name, const char *yaml, const char *formulas, long ghosts,
                          double tolerance)
{
    struct opened o = solution(yaml);
    struct box box = box_of_grid(o.grid);
    for (int axis = 0; axis < o.grid->domain.dimension; axis++) {
        box.from[axis] -= ghosts;
        box.count[axis] += 2 * ghosts;
    }
    size_t count = (size_t)(box.count[0] * box.count[1]);
    double *got = NEW(arena, double, count), *wanted = NEW(arena, double, count), worst = 0;
    for (int field = 0; *formulas; field++) {
        size_t length = strcspn(formulas, ";");
        const char *reference = arena_printf(
            arena, "equation: u_t = u_xx + u_yy\ndomain: {x: [0, 1], y: [0, 1], t: [0, 1]}\nexact: %.*s",
            (int)length, formulas);
        struct exact *formula = exact_from_formula(arena, solution(reference).c->exact[0], o.grid);
        for (long step = o.grid->steps > 0; step <= o.grid->steps; step += 9) {
            exact_on_box(o.exact, field, grid_time(o.grid, step), o.grid, box, got);
            exact_on_box(formula, 0, grid_time(o.grid, step), o.grid, box, wanted);
            for (size_t i = 0; i < count; i++)
                worst = larger(worst, fabs(got[i] - wanted[i]));
        }
        formulas += length + (formulas[length] == ';');
    }
    near(worst, 0, tolerance, name);
}

static inline void refused(const char *yaml, const char *reason)
{
    struct opened o = try_solution(yaml);
    contains(o.exact        ? "accepted"
             : o.error.line ? o.error.text
                            : "no place",
             reason, arena_printf(arena, "refused: %s", reason));
}

#endif
