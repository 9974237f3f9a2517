/* The growth probe. A disturbance v of a linear scheme obeys the scheme without its data. For a nonlinear
 * scheme it is the difference of two marches, of which one was disturbed.
 *
 * Two sizes of v are followed, and the one that has grown less counts:
 *
 *     |v|        and        sqrt(|v[n] - v[n-1]|^2 + |v[j+1] - v[j]|^2)
 *
 * An unstable mode raises both. A part that is smooth in space and time raises the first alone, and is the
 * equation's own: the displacement that a kick leaves under u_tt, or a constant let in by an open side. */
#include <string.h>

#include "base/number.h"
#include "solve/march/start.h"
#include "solve/probe.h"

/* Looks at the disturbance: after steps that double, and then about this many, evenly spaced. */
enum { LOOKS = 48 };

/* Of a nonlinear scheme, as a share of its solution's size. A limiter amplifies what is too small for it
 * to notice, and then stops: that is no instability, and a disturbance of this size is noticed. */
static const double NONLINEAR_SHARE = 1e-3;

enum shape { SINGLE_POINTS, NOISE, SHAPE_COUNT };

struct trial {
    struct engine *disturbed;
    struct engine *plain; /* NULL for a linear scheme */
    double *now, *before; /* v at the last two looks, field after field, without gaps */
    size_t points, fields;
    uint64_t seed;
};

/* The first point that the scheme computes at each end, the next, and the middle. */
static bool is_single_point(const struct grid *grid, int axis, long i)
{
    long n = grid->points[axis], from_end = i < n - 1 - i ? i : n - 1 - i;
    return i == n / 2 || from_end <= 1;
}

static double disturbance_at(struct trial *trial, enum shape shape, long i, long j)
{
    const struct grid *grid = &trial->disturbed->frame.grid;
    if (shape == NOISE)
        return 2 * random_next(&trial->seed) - 1;
    if (!is_single_point(grid, 0, i) || !is_single_point(grid, 1, j))
        return 0;
    double u = random_next(&trial->seed);
    return u < 0.5 ? u - 1 : u;
}

static void disturb(struct trial *trial, enum shape shape, double size)
{
    struct engine *engine = trial->disturbed;
    const struct frame *frame = &engine->frame;
    trial->seed = 1;
    for (int level = engine->scheme->oldest; level <= 0; level++) {
        for (size_t field = 0; field < trial->fields; field++) {
            double *u = engine_level(engine, field, level);
            for (long j = 0; j < frame->inside.to[1]; j++) {
                for (long i = 0; i < frame->inside.to[0]; i++) {
                    double *value = &u[i + j * frame->stride];
                    *value = (trial->plain ? *value : 0) + size * disturbance_at(trial, shape, i, j);
                }
            }
            engine_complete(engine, engine_slot(engine, field, level));
        }
    }
}

static void look(struct trial *trial, int level)
{
    const struct frame *frame = &trial->disturbed->frame;
    double *v = trial->before;
    trial->before = trial->now;
    trial->now = v;
    for (size_t field = 0; field < trial->fields; field++) {
        const double *u = engine_level(trial->disturbed, field, level);
        const double *plain = trial->plain ? engine_level(trial->plain, field, level) : NULL;
        for (long j = 0; j < frame->inside.to[1]; j++)
            for (long point = j * frame->stride; point < j * frame->stride + frame->inside.to[0]; point++)
                *v++ = u[point] - (plain ? plain[point] : 0);
    }
}

/* The two sizes, squared. */
struct sizes {
    double values, differences;
};

static double square(double x)
{
    return x * x;
}

static struct sizes measure(const struct trial *trial)
{
    struct patch inside = trial->disturbed->frame.inside;
    const double *v = trial->now, *before = trial->before;
    struct sizes sizes = {0, 0};
    for (size_t field = 0; field < trial->fields; field++) {
        for (long j = 0; j < inside.to[1]; j++) {
            for (long i = 0; i < inside.to[0]; i++, v++, before++) {
                sizes.values += square(*v);
                sizes.differences += square(*v - *before) + (i > 0 ? square(*v - v[-1]) : 0) +
                                     (j > 0 ? square(*v - v[-inside.to[0]]) : 0);
            }
        }
    }
    return sizes;
}

/* Of the largest of the known levels, as if there had been nothing before each. */
static struct sizes measure_start(struct trial *trial)
{
    struct sizes most = {0, 0};
    for (int level = trial->disturbed->scheme->oldest; level <= 0; level++) {
        look(trial, level);
        memset(trial->before, 0, trial->fields * trial->points * sizeof *trial->before);
        struct sizes sizes = measure(trial);
        most = (struct sizes){fmax(most.values, sizes.values), fmax(most.differences, sizes.differences)};
    }
    return most;
}

static bool restart(struct trial *trial, enum shape shape)
{
    struct engine *engine = trial->disturbed;
    engine->step = 0;
    double size = 1;
    if (trial->plain) {
        trial->plain->step = 0;
        if (!start_known_levels(trial->plain) || !start_known_levels(engine))
            return false;
        double magnitude = engine_magnitude(trial->plain, 0);
        size = NONLINEAR_SHARE * (magnitude > 0 ? magnitude : 1);
    }
    disturb(trial, shape, size);
    return true;
}

static bool look_after(struct trial *trial, long step)
{
    if (!engine_advance(trial->disturbed, step) || (trial->plain && !engine_advance(trial->plain, step)))
        return false;
    look(trial, 0);
    return true;
}

/* Raise *growth to that of one shape. A march that Newton's method gives up counts as far as it came. */
static bool follow(struct trial *trial, enum shape shape, double *growth)
{
    if (!restart(trial, shape))
        return false;
    struct engine *engine = trial->disturbed, *plain = trial->plain ? trial->plain : engine;
    struct sizes start = measure_start(trial);
    long last = engine->frame.grid.steps, longest = last / LOOKS + 1;
    for (long stride = 1; engine->step < last; stride = 2 * stride < longest ? 2 * stride : longest) {
        long step = engine->step + stride < last ? engine->step + stride : last;
        if (!look_after(trial, step - 1) || !look_after(trial, step))
            return false;
        if (engine->end == SOLUTION_BLEW_UP || plain->end == SOLUTION_BLEW_UP)
            *growth = INFINITY;
        if (engine->end != SOLUTION_COMPLETE || plain->end != SOLUTION_COMPLETE)
            break;
        struct sizes sizes = measure(trial);
        *growth =
            fmax(*growth, sqrt(fmin(sizes.values / start.values, sizes.differences / start.differences)));
    }
    return true;
}

static bool measure_growth(struct arena *arena, const struct study_case *c, const struct grid *grid,
                           struct engine_options options, double *growth, struct error *error)
{
    struct trial trial = {.disturbed = engine_open(arena, c, grid, options, error),
                          .fields = c->equation.field_count};
    if (!trial.disturbed ||
        (!options.homogeneous && !(trial.plain = engine_open(arena, c, grid, options, error))))
        return false;
    trial.points = patch_size(trial.disturbed->frame.inside);
    trial.now = NEW(arena, double, trial.fields *trial.points);
    trial.before = NEW(arena, double, trial.fields *trial.points);
    *growth = 1;
    for (enum shape shape = 0; shape < SHAPE_COUNT && trial.disturbed->end == SOLUTION_COMPLETE; shape++)
        if (!follow(&trial, shape, growth))
            return false;
    return true;
}

static bool is_periodic(const struct domain *domain)
{
    return domain->periodic[0] && (domain->dimension < 2 || domain->periodic[1]);
}

bool probe_growth(struct arena *arena, const struct study_case *c, const struct grid *grid,
                  const struct budget *budget, struct growth *growth, struct error *error)
{
    *growth = (struct growth){NAN, NAN, grid->steps};
    if (grid->domain.steady)
        return true;
    struct arena *scratch = engine_scratch(arena);
    struct engine_options options = {.budget = budget, .homogeneous = c->scheme->linear};
    bool done = measure_growth(scratch, c, grid, options, &growth->actual, error);
    growth->periodic = growth->actual;
    options.periodic = true;
    struct error refusal;
    if (done && !is_periodic(&grid->domain) &&
        !measure_growth(scratch, c, grid, options, &growth->periodic, &refusal)) {
        growth->periodic = NAN;
        done = refusal.status == STATUS_BAD_INPUT;
        if (!done)
            *error = refusal;
    }
    arena_destroy(scratch);
    return done;
}
