#include "solve/march/frame.h"

#include <string.h>

#include "base/number.h"
#include "solve/kernel/stencil.h"

/* Rows start on a cache line, which holds this many values. */
enum { LINE_VALUES = 8 };

struct patch patch_join(struct patch a, struct patch b, const int offset[PLANE_AXES])
{
    if (patch_size(b) == 0)
        return a;
    bool first = patch_size(a) == 0;
    for (int axis = 0; axis < PLANE_AXES; axis++) {
        if (first || b.from[axis] + offset[axis] < a.from[axis])
            a.from[axis] = b.from[axis] + offset[axis];
        if (first || b.to[axis] + offset[axis] > a.to[axis])
            a.to[axis] = b.to[axis] + offset[axis];
    }
    return a;
}

struct patch patch_meet(struct patch a, struct patch b)
{
    for (int axis = 0; axis < PLANE_AXES; axis++) {
        if (b.from[axis] > a.from[axis])
            a.from[axis] = b.from[axis];
        if (b.to[axis] < a.to[axis])
            a.to[axis] = b.to[axis];
    }
    return a;
}

struct patch patch_trim(struct patch patch, int side, long count)
{
    if (side % 2 == 0)
        patch.from[side / 2] += count;
    else
        patch.to[side / 2] -= count;
    return patch;
}

struct patch patch_rim(struct patch patch, int side, long count)
{
    return patch_trim(patch, side ^ 1, patch_width(patch, side / 2) - count);
}

struct patch patch_of_grid(const struct grid *grid)
{
    return (struct patch){.to = {grid->points[0], grid->points[1]}};
}

static long whole_lines(long count)
{
    return (count + LINE_VALUES - 1) / LINE_VALUES * LINE_VALUES;
}

struct frame frame_make(struct arena *arena, const struct grid *grid, struct patch whole)
{
    struct frame frame = {.grid = *grid, .inside = patch_of_grid(grid), .whole = whole};
    frame.stride = whole_lines(-whole.from[0]) + whole_lines(whole.to[0]);
    double *x = NEW(arena, double, patch_width(whole, 0)) - whole.from[0];
    for (long i = whole.from[0]; i < whole.to[0]; i++)
        x[i] = grid_coordinate(grid, 0, i);
    frame.x = x;
    grid_variables(grid, frame.at);
    return frame;
}

void *frame_array(struct arena *arena, const struct frame *frame, size_t size)
{
    char *start = arena_alloc(arena, (size_t)(frame->stride * patch_width(frame->whole, 1)), size);
    long origin = whole_lines(-frame->whole.from[0]) - frame->whole.from[1] * frame->stride;
    return start + (size_t)origin * size;
}

static void copy_rows(struct patch inside, const double *from, long from_stride, double *to, long to_stride)
{
    for (long j = 0; j < inside.to[1]; j++)
        memcpy(to + j * to_stride, from + j * from_stride, (size_t)inside.to[0] * sizeof *to);
}

void frame_pack(const struct frame *frame, const double *array, double *packed)
{
    copy_rows(frame->inside, array, frame->stride, packed, frame->inside.to[0]);
}

void frame_unpack(const struct frame *frame, const double *packed, double *array)
{
    copy_rows(frame->inside, packed, frame->inside.to[0], array, frame->stride);
}

void frame_copy(const struct frame *from, const double *array, const struct frame *to, double *copy)
{
    copy_rows(from->inside, array, from->stride, copy, to->stride);
}

void frame_shake(const struct frame *frame, double *array, double mean, double spread, uint64_t *seed)
{
    for (long j = 0; j < frame->inside.to[1]; j++)
        for (long i = 0; i < frame->inside.to[0]; i++)
            array[i + j * frame->stride] += mean + spread * (2 * random_next(seed) - 1);
}

struct interval frame_range(const struct frame *frame, const double *array)
{
    struct interval range = {INFINITY, -INFINITY};
    for (long j = 0; j < frame->inside.to[1]; j++) {
        const double *u = array + j * frame->stride;
        for (long i = 0; i < frame->inside.to[0]; i++) {
            range.from = u[i] < range.from ? u[i] : range.from;
            range.to = u[i] > range.to ? u[i] : range.to;
        }
    }
    return range;
}

const char *frame_flaw(struct arena *arena, const struct frame *frame, const double *array)
{
    for (long j = 0; j < frame->inside.to[1]; j++)
        for (long i = 0; i < frame->inside.to[0]; i++)
            if (!isfinite(array[i + j * frame->stride]))
                return frame->grid.domain.dimension < 2 ? arena_printf(arena, "x = %g", frame->x[i])
                                                        : arena_printf(arena, "x = %g, y = %g", frame->x[i],
                                                                       grid_coordinate(&frame->grid, 1, j));
    return NULL;
}

double frame_magnitude(const struct frame *frame, const double *array)
{
    double most = 0;
    for (long j = 0; j < frame->inside.to[1]; j++)
        most = larger(most, row_magnitude(array + j * frame->stride, (size_t)frame->inside.to[0]));
    return most;
}
