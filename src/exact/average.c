/* Cell averages, one axis inside another.
 *
 * Every cell gets a Clenshaw-Curtis rule. Its nodes reach both faces, so a jump anywhere in the cell falls
 * between two of them and shows in the last Chebyshev coefficients. Such a cell is integrated anew by GSL's
 * CQUAD, which closes in on the jump. The end nodes stand a few roundings inside the cell, so that a jump
 * on a face costs nothing. */
#include "exact/average.h"

#include <float.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <string.h>

enum {
    DEGREE = 12, /* reaches round-off from about eight cells a wavelength */
    NODES = DEGREE + 1,
    TAIL = 2, /* one even and one odd coefficient, since symmetry may cancel either */
    CQUAD_INTERVALS = 100,
};

/* Relative error, by dimension. A jump costs log(1/tolerance) evaluations on each axis, and these multiply.
 */
static const double TOLERANCE[SPACE_AXES] = {2e-14, 1e-9, 1e-4};

/* A face's position, and that of a jump meant to lie on it, are each a few roundings off. */
static const double INSET_ROUNDINGS = 4;

struct samples {
    double *values;
    size_t capacity;
};

struct averager {
    struct arena *arena;
    row_function *function;
    void *context;
    double node[NODES], weight[NODES], tail[TAIL][NODES]; /* on [0, 1] */
    struct samples x, along[SPACE_AXES];
    gsl_integration_cquad_workspace *workspace[SPACE_AXES];

    /* Of the box at hand. */
    const struct grid *grid;
    double at[VARIABLE_COUNT];
    double error;
};

/* One cell, as a function of the coordinate on `axis`. */
struct section {
    struct averager *averager;
    int axis;
    struct box cell;
    bool undefined;
};

static void average_axis(struct averager *a, int axis, struct box box, double *out);

struct averager *averager_create(struct arena *arena, row_function *function, void *context)
{
    struct averager *a = NEW(arena, struct averager, 1);
    *a = (struct averager){.arena = arena, .function = function, .context = context};
    for (int i = 0; i < NODES; i++) {
        double angle = M_PI * i / DEGREE, share = (i == 0 || i == DEGREE ? 1.0 : 2.0) / DEGREE;
        a->node[i] = (1 - cos(angle)) / 2;
        for (int k = 0; k <= DEGREE; k += 2)
            a->weight[i] += (k == 0 || k == DEGREE ? 0.5 : 1) * share * cos(k * angle) / (1 - k * k);
        for (int k = 0; k < TAIL; k++)
            a->tail[k][i] = share * cos((DEGREE - k) * angle);
    }
    return a;
}

static double *room(struct averager *a, struct samples *samples, size_t count)
{
    if (count > samples->capacity)
        *samples = (struct samples){NEW(a->arena, double, 2 * count), 2 * count};
    return samples->values;
}

static double position_rounding(const struct grid *grid, int axis)
{
    struct interval extent = grid->domain.axis[axis];
    return DBL_EPSILON * fmax(fabs(extent.from), fabs(extent.to));
}

/* The point that lies `share` of the way through cell i. */
static double cell_point(const struct grid *grid, int axis, long i, double share)
{
    double inset = share == 0 ? 1 : share == 1 ? -1 : 0;
    return grid->domain.axis[axis].from + ((double)i + share) * grid->spacing[axis] +
           inset * INSET_ROUNDINGS * position_rounding(grid, axis);
}

/* Averages over the lower axes of `box`, at one coordinate on `axis`. */
static void section_values(struct averager *a, int axis, double position, struct box box, double *out)
{
    a->at[axis] = position;
    if (axis == VAR_X)
        a->function(a->context, a->at, 1, &position, out);
    else
        average_axis(a, axis - 1, box, out);
}

static double section_value(double share, void *context)
{
    struct section *s = context;
    double value = 0;
    if (!s->undefined) {
        double position = cell_point(s->averager->grid, s->axis, s->cell.from[s->axis], share);
        section_values(s->averager, s->axis, position, s->cell, &value);
    }
    /* CQUAD steps round what is not finite. That is right for log(x) at a face, and only there. */
    s->undefined |= isnan(value) && share > 0 && share < 1;
    return value;
}

static void release_workspace(void *workspace)
{
    gsl_integration_cquad_workspace_free(workspace);
}

static double refine_cell(struct averager *a, int axis, struct box cell, double tolerance)
{
    if (!a->workspace[axis])
        a->workspace[axis] =
            arena_defer(a->arena, release_workspace, gsl_integration_cquad_workspace_alloc(CQUAD_INTERVALS));
    struct section section = {a, axis, cell, false};
    gsl_function function = {section_value, &section};
    double mean = NAN, error = 0;
    int failed = gsl_integration_cquad(&function, 0, 1, tolerance, TOLERANCE[a->grid->domain.dimension - 1],
                                       a->workspace[axis], &mean, &error, NULL);
    if (failed || section.undefined)
        return NAN;
    a->error = fmax(a->error, error);
    return mean;
}

/* The rule on values[0], values[stride], ... False if they are too rough for it. *tolerance grows by the
 * noise that the rounding of their positions explains. */
static bool apply_rule(const struct averager *a, int axis, const double *values, size_t stride,
                       double *tolerance, double *mean)
{
    double middle = values[DEGREE / 2 * stride], sum = 0, spread = 0, tail[TAIL] = {0};
    for (size_t i = 0; i < NODES; i++) {
        double change = values[i * stride] - middle;
        sum += a->weight[i] * change;
        spread = fmax(spread, fabs(change));
        for (int k = 0; k < TAIL; k++)
            tail[k] += a->tail[k][i] * change;
    }
    *mean = middle + sum;
    if (!isfinite(*mean))
        return false;
    *tolerance += INSET_ROUNDINGS * position_rounding(a->grid, axis) * spread / a->grid->spacing[axis];
    return fabs(tail[0]) + fabs(tail[1]) <= *tolerance;
}

/* values[node*count + i], for `count` cells in line along x, or for a slab of them across another axis. */
static void sample(struct averager *a, int axis, struct box box, size_t count, double *values)
{
    if (axis != VAR_X) {
        for (size_t node = 0; node < NODES; node++)
            section_values(a, axis, cell_point(a->grid, axis, box.from[axis], a->node[node]), box,
                           values + node * count);
        return;
    }
    double *x = room(a, &a->x, NODES * count);
    for (size_t node = 0; node < NODES; node++)
        for (size_t i = 0; i < count; i++)
            x[node * count + i] = cell_point(a->grid, axis, box.from[axis] + (long)i, a->node[node]);
    a->function(a->context, a->at, NODES * count, x, values);
}

static struct box cell_of(struct box box, size_t index)
{
    for (int axis = 0; axis < SPACE_AXES; axis++) {
        box.from[axis] += (long)index % box.count[axis];
        index /= (size_t)box.count[axis];
        box.count[axis] = 1;
    }
    return box;
}

static void average_slab(struct averager *a, int axis, struct box box, size_t count, double *out)
{
    double *values = room(a, &a->along[axis], NODES * count);
    sample(a, axis, box, count, values);
    double size = 0;
    for (size_t i = 0; i < NODES * count; i++)
        size = isfinite(values[i]) ? fmax(size, fabs(values[i])) : size;
    for (size_t i = 0; i < count; i++) {
        double tolerance = TOLERANCE[a->grid->domain.dimension - 1] * size;
        if (!apply_rule(a, axis, values + i, count, &tolerance, &out[i]))
            out[i] = refine_cell(a, axis, cell_of(box, i), tolerance);
    }
}

/* Average over the axes up to `axis`; the coordinates on the others are in a->at. */
static void average_axis(struct averager *a, int axis, struct box box, double *out)
{
    size_t count = (size_t)box.count[VAR_X];
    for (int lower = 1; lower < axis; lower++)
        count *= (size_t)box.count[lower];
    long slabs = axis == VAR_X ? 1 : box.count[axis];
    for (long i = 0; i < slabs; i++, box.from[axis]++)
        average_slab(a, axis, box, count, out + (size_t)i * count);
}

double average_box(struct averager *a, const double at[VARIABLE_COUNT], const struct grid *grid,
                   struct box box, double *out)
{
    memcpy(a->at, at, sizeof a->at);
    a->grid = grid;
    a->error = 0;
    average_axis(a, grid->domain.dimension - 1, box, out);
    return a->error;
}
