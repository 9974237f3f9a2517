/* How the values of a grid lie in memory, with room for ghost points past each side. */
#ifndef PDECHECK_SOLVE_MARCH_FRAME_H
#define PDECHECK_SOLVE_MARCH_FRAME_H

#include "model/grid.h"
#include "model/scheme.h"

/* Schemes have two axes at most. */
enum { PLANE_AXES = 2, PLANE_SIDES = 4 };

/* The points from[axis] <= i < to[axis]. They may lie past the ends of the grid. */
struct patch {
    long from[PLANE_AXES], to[PLANE_AXES];
};

/* An array in a frame is a pointer to its point (0, 0); point (i, j) is at i + j*stride. */
struct frame {
    struct grid grid;
    struct patch inside; /* the grid's own points */
    struct patch whole;  /* with the ghost points */
    long stride;
    const double *x;           /* by i, all along `whole` */
    double at[VARIABLE_COUNT]; /* as from grid_variables() */
};

static inline long patch_width(struct patch patch, int axis)
{
    return patch.to[axis] > patch.from[axis] ? patch.to[axis] - patch.from[axis] : 0;
}

static inline size_t patch_size(struct patch patch)
{
    return (size_t)patch_width(patch, 0) * (size_t)patch_width(patch, 1);
}

static inline bool patch_holds(struct patch patch, long i, long j)
{
    return i >= patch.from[0] && i < patch.to[0] && j >= patch.from[1] && j < patch.to[1];
}

/* The smallest patch that holds `a`, and `b` moved by `offset`. Either may be empty. */
struct patch patch_join(struct patch a, struct patch b, const int offset[PLANE_AXES]);

/* The points that are in both. */
struct patch patch_meet(struct patch a, struct patch b);

/* `patch` without its `count` outermost layers on a side; a negative count adds layers. */
struct patch patch_trim(struct patch patch, int side, long count);

/* Those layers alone. */
struct patch patch_rim(struct patch patch, int side, long count);

struct patch patch_of_grid(const struct grid *grid);

struct frame frame_make(struct arena *arena, const struct grid *grid, struct patch whole);

/* Zeroed, with items of `size` bytes. */
void *frame_array(struct arena *arena, const struct frame *frame, size_t size);

/* To and from the grid's own points, stored without gaps. */
void frame_pack(const struct frame *frame, const double *array, double *packed);
void frame_unpack(const struct frame *frame, const double *packed, double *array);

/* The grid's own points, between frames of one grid. */
void frame_copy(const struct frame *from, const double *array, const struct frame *to, double *copy);

/* Add to each of the grid's own points a random number within `spread` of `mean`. */
void frame_shake(const struct frame *frame, double *array, double mean, double spread, uint64_t *seed);

/* From the least of the grid's own values to the greatest. NaN is passed over. */
struct interval frame_range(const struct frame *frame, const double *array);

/* "x = 0.5, y = 1" for the first of the grid's own values that is not finite; NULL if there is none. */
const char *frame_flaw(struct arena *arena, const struct frame *frame, const double *array);

/* The largest |u| on the grid's own points; NaN if there is one. */
double frame_magnitude(const struct frame *frame, const double *array);

#endif
