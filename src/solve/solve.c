#include "solve/solve.h"

#include "base/number.h"
#include "solve/march/round_off.h"
#include "solve/march/start.h"
#include "solve/march/steady.h"
#include "solve/march/watch.h"

struct run {
    struct arena *arena; /* of the solution */
    struct engine *engine;
    const struct solve_options *options;
    struct solution *solution;
    struct watch *watch;
};

static double **packed_level(const struct run *run, int level)
{
    const struct engine *engine = run->engine;
    double **value = NEW(run->arena, double *, engine->c->equation.field_count);
    for (size_t field = 0; field < engine->c->equation.field_count; field++) {
        value[field] = NEW(run->arena, double, run->solution->count);
        frame_pack(&engine->frame, engine_level(engine, field, level), value[field]);
    }
    return value;
}

/* Take the snapshots that are due, and give the step of the next one, or the last step. */
static long take_snapshots(const struct run *run, int level)
{
    long next = run->solution->grid.steps;
    for (size_t k = 0; k < run->options->snapshot_count; k++) {
        struct snapshot *snapshot = &run->solution->snapshots[k];
        if (snapshot->step == run->engine->step && !snapshot->value)
            snapshot->value = packed_level(run, level);
        else if (snapshot->step > run->engine->step && snapshot->step < next)
            next = snapshot->step;
    }
    return next;
}

static bool take_one_step(const struct run *run, struct starter *starter)
{
    struct engine *engine = run->engine;
    bool starting = start_pending(engine);
    if (!(starting ? start_next_level(starter) : engine_run_stages(engine)))
        return false;
    if (engine->end != SOLUTION_COMPLETE)
        return true;
    if (run->watch)
        watch_step(run->watch, !starting, starting && !starter->first);
    engine_rotate(engine);
    return engine_check(engine, 0);
}

static bool march_to(const struct run *run, struct starter *starter, long step)
{
    struct engine *engine = run->engine;
    for (long next = take_snapshots(run, 0); engine->step < step && engine->end == SOLUTION_COMPLETE;
         next = take_snapshots(run, 0)) {
        bool singly = run->watch || start_pending(engine);
        if (!(singly ? take_one_step(run, starter) : engine_advance(engine, next < step ? next : step)))
            return false;
    }
    return true;
}

static bool march(struct run *run)
{
    struct engine *engine = run->engine;
    struct solution *solution = run->solution;
    struct starter starter;
    if (!start_open(&starter, engine))
        return false;
    if (run->options->watch)
        run->watch = watch_open(engine, solution);
    double magnitude[LEGS + 1];
    for (int leg = 0; leg <= LEGS; leg++) {
        if (!march_to(run, &starter, solution->grid.steps * leg / LEGS))
            return false;
        magnitude[leg] = engine_magnitude(engine, 0);
        solution->magnitude = larger(solution->magnitude, magnitude[leg]);
    }
    solution->value = packed_level(run, 0);
    return round_off_of_march(engine, magnitude, &solution->round_off);
}

static bool settle(struct run *run)
{
    struct engine *engine = run->engine;
    struct solution *solution = run->solution;
    if (!steady_solve(run->arena, engine, solution))
        return false;
    if (run->options->watch && engine->end == SOLUTION_COMPLETE)
        watch_steady(engine, solution);
    take_snapshots(run, 1);
    solution->magnitude = engine_magnitude(engine, 1);
    solution->value = packed_level(run, 1);
    solution->round_off = round_off_of_solve(engine, solution->round_off);
    return true;
}

bool solve_level(struct arena *arena, const struct study_case *c, const struct grid *grid,
                 const struct solve_options *options, struct solution *solution, struct error *error)
{
    *solution = (struct solution){.grid = *grid, .count = grid_size(grid), .iteration_error = NAN};
    solution->snapshots = NEW(arena, struct snapshot, options->snapshot_count);
    for (size_t k = 0; k < options->snapshot_count; k++)
        solution->snapshots[k].step = options->snapshot_steps[k];

    struct arena *scratch = engine_scratch(arena);
    struct engine_options setting = {.budget = options->budget, .extended = options->extended};
    struct run run = {arena, engine_open(scratch, c, grid, setting, error), options, solution, NULL};
    bool solved = run.engine && (grid->domain.steady ? settle(&run) : march(&run));
    if (solved) {
        solution->end = run.engine->end;
        solution->message = run.engine->message ? arena_string(arena, run.engine->message) : NULL;
        solution->steps = run.engine->step;
        solution->t = engine_time(run.engine);
        solution->work += run.engine->work;
    }
    arena_destroy(scratch);
    return solved;
}
