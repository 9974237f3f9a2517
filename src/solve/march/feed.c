#include "solve/march/feed.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "formula/program.h"
#include "formula/value.h"
#include "solve/march/algebra.h"

/* Samples in a batch: enough to fill the vector loops, few enough to stay in the first-level cache. */
enum { BATCH_SAMPLES = 512 };

/* With this many samples a step, it is quicker to keep what depends on the position alone than to batch. */
enum { LONG_SIDE = 8 };

struct feed {
    const struct frame *frame;
    struct feed_request request;
    struct program *program;   /* in a batch of steps, z stands for the time */
    struct program_memo *memo; /* without batches */
    bool constant;
    size_t points, nodes; /* `nodes` samples, with these weights, make the value at a point */
    double weight[MEAN_POINTS * MEAN_POINTS];
    double *coordinate[SPACE_AXES]; /* of each sample of a batch */
    double *samples, *values;
    long batch;        /* steps at most */
    long first, count; /* the steps that are in `values` */
};

struct folding {
    struct arena *arena;
    const double *at;
};

/* sin(pi*x) at x = 1 is 0 and not 1e-16, so that exp(-t)*sin(pi*x) is seen to be constant there. */
static const struct expr *folded(void *context, const struct expr *node)
{
    const struct folding *folding = context;
    if (node->uses & (USES_POSITION | USES_COUNTER))
        return node->kind == EXPR_SUM ? node : NULL;
    double value = expr_value(node, folding->at);
    if ((node->kind == EXPR_SIN || node->kind == EXPR_COS) &&
        fabs(value) <= DBL_EPSILON * fabs(expr_value(node->arg[0], folding->at)))
        value = 0;
    return expr_number(folding->arena, value);
}

static const struct expr *with_constants_folded(struct folding *folding, const struct expr *e)
{
    /* A sine that is a factor of a constant must be folded before that constant is. */
    if ((e->kind == EXPR_MULTIPLY || e->kind == EXPR_DIVIDE || e->kind == EXPR_ADD ||
         e->kind == EXPR_SUBTRACT) &&
        !(e->uses & USES_COUNTER)) {
        const struct expr *arg[MAX_ARGUMENTS] = {with_constants_folded(folding, e->arg[0]),
                                                 with_constants_folded(folding, e->arg[1])};
        return expr_rebuild(folding->arena, e, arg);
    }
    const struct expr *value = folded(folding, e);
    return value ? value : e;
}

static double wall_position(const struct feed *feed)
{
    struct interval axis = feed->frame->grid.domain.axis[feed->request.side / 2];
    return feed->request.side % 2 ? axis.to : axis.from;
}

static void compile(struct arena *arena, struct feed *feed)
{
    const struct expr *e = expr_expand(arena, feed->request.formula);
    if (feed->request.on_wall) {
        e = expr_substitute(arena, e, (enum variable)(feed->request.side / 2),
                            expr_number(arena, wall_position(feed)));
        if (e->size <= MAX_FORMULA_NODES)
            e = with_constants_folded(&(struct folding){arena, feed->frame->at}, e);
    }
    feed->constant = !(e->uses & USES(VAR_T));
    size_t a_step = feed->points * feed->nodes;
    bool batched = !feed->constant && !feed->frame->grid.domain.steady && a_step < LONG_SIDE;
    if (batched) {
        e = expr_substitute(arena, e, VAR_T, expr_variable(arena, VAR_Z));
        feed->batch = (long)(BATCH_SAMPLES / a_step);
    }
    feed->program = program_compile(arena, &e, 1, USES_SPACE, feed->frame->at);
    feed->memo = batched ? NULL : program_memo(arena, feed->program, a_step);
}

static bool averaged_along(const struct feed *feed, int axis)
{
    const struct feed_request *request = &feed->request;
    return request->averaged && axis < feed->frame->grid.domain.dimension &&
           !(request->on_wall && axis == request->side / 2);
}

static void place_samples(struct feed *feed)
{
    const struct grid *grid = &feed->frame->grid;
    struct patch patch = feed->request.patch;
    long width = patch.to[0] - patch.from[0];
    for (size_t k = 0; k < feed->points * feed->nodes * (size_t)feed->batch; k++) {
        long point = (long)(k / feed->nodes % feed->points);
        long index[PLANE_AXES] = {point % width, point / width};
        size_t node = k % feed->nodes;
        double weight = 1;
        for (int axis = 0; axis < PLANE_AXES && axis < grid->domain.dimension; axis++) {
            double position = grid_coordinate(grid, axis, patch.from[axis] + index[axis]);
            if (feed->request.on_wall && axis == feed->request.side / 2)
                position = wall_position(feed);
            if (averaged_along(feed, axis)) {
                position += mean_node[node % MEAN_POINTS] * grid->spacing[axis];
                weight *= mean_weight[node % MEAN_POINTS];
                node /= MEAN_POINTS;
            }
            feed->coordinate[axis][k] = position;
        }
        feed->weight[k % feed->nodes] = weight;
    }
}

struct feed *feed_open(struct arena *arena, const struct frame *frame, const struct feed_request *request)
{
    struct feed *feed = NEW(arena, struct feed, 1);
    *feed = (struct feed){.frame = frame, .request = *request, .points = patch_size(request->patch)};
    feed->nodes = 1;
    feed->batch = 1;
    for (int axis = 0; axis < PLANE_AXES; axis++)
        if (averaged_along(feed, axis))
            feed->nodes *= MEAN_POINTS;
    if (request->formula)
        compile(arena, feed);
    feed->constant |= frame->grid.domain.steady;

    size_t a_step = feed->points * feed->nodes;
    if (feed->batch > frame->grid.steps + 1)
        feed->batch = frame->grid.steps + 1;
    for (int axis = 0; axis < SPACE_AXES; axis++)
        feed->coordinate[axis] = NEW(arena, double, a_step *(size_t)feed->batch);
    feed->samples = NEW(arena, double, a_step *(size_t)feed->batch);
    feed->values = feed->nodes == 1 ? feed->samples : NEW(arena, double, feed->points *(size_t)feed->batch);
    place_samples(feed);
    return feed;
}

bool feed_is_constant(const struct feed *feed)
{
    return feed->constant;
}

static double time_of(const struct feed *feed, long step)
{
    const struct grid *grid = &feed->frame->grid;
    return grid->domain.steady ? 0 : grid_time(grid, step) + feed->request.time * grid->dt;
}

static void tabulate(struct feed *feed, long first)
{
    size_t a_step = feed->points * feed->nodes;
    feed->first = first;
    feed->count = feed->batch;
    if (feed->program) {
        for (long step = 0; step < feed->count; step++) {
            double t = time_of(feed, first + step);
            for (size_t k = 0; k < a_step; k++)
                feed->coordinate[VAR_Z][(size_t)step * a_step + k] = t;
        }
        struct program_inputs inputs = {
            .coordinate = {feed->coordinate[0], feed->coordinate[1], feed->coordinate[2]},
            .memo = feed->memo};
        memcpy(inputs.at, feed->frame->at, sizeof inputs.at);
        inputs.at[VAR_T] = time_of(feed, first);
        program_run(feed->program, &inputs, a_step * (size_t)feed->count, &feed->samples);
    } else {
        const double *const where[SPACE_AXES] = {
            feed->coordinate[0], feed->frame->grid.domain.dimension > 1 ? feed->coordinate[1] : NULL};
        exact_at_points(feed->request.exact, feed->request.field, time_of(feed, first), a_step, where,
                        feed->samples);
    }
    if (feed->nodes == 1)
        return;
    for (size_t k = 0; k < feed->points * (size_t)feed->count; k++) {
        /* About the first sample, so that the mean of a constant is that constant. */
        const double *sample = feed->samples + k * feed->nodes;
        double deviation = 0;
        for (size_t node = 1; node < feed->nodes; node++)
            deviation += feed->weight[node] * (sample[node] - sample[0]);
        feed->values[k] = sample[0] + deviation;
    }
}

const double *feed_values(struct feed *feed, long step)
{
    if (feed->constant)
        step = 0;
    if (step < feed->first || step >= feed->first + feed->count)
        tabulate(feed, step);
    return feed->values + (size_t)(step - feed->first) * feed->points;
}
